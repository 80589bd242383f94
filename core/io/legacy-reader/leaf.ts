// Reads one dataset or table, from after its DATASET line.
import type { DataArray } from "../../data/array.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Leaf } from "../../data/dataset.ts";
import { quote } from "../../diagnostics/problem.ts";
import { ATTRIBUTE_KEYWORDS, readField, Section } from "./attributes.ts";
import { GEOMETRY_KEYWORDS, Geometry } from "./geometry.ts";
import type { LegacyStream } from "./stream.ts";

/** A section may be opened again, as some writers do for every array. */
function openSection(stream: LegacyStream, keyword: string, sections: Map<string, Section>): Section {
  const tuples = stream.count(`the size of ${keyword}`);
  const section = sections.get(keyword) ?? new Section(tuples);
  sections.set(keyword, section);
  if (section.tuples === tuples) return section;
  throw stream.problem(
    `${keyword} has the size ${tuples} here, and ${section.tuples} before.`,
    "Correct one.",
  );
}

/** One tuple under POINT_DATA or CELL_DATA, such as the time, is about the whole dataset. */
function addField(stream: LegacyStream, section: Section | undefined, fieldData: DataArray[]): void {
  for (const array of readField(stream)) {
    if (array.tuples === section?.tuples) section.arrays.push(array);
    else if (!section || array.tuples === 1) fieldData.push(array);
    else {
      throw stream.problem(
        `The array ${quote(array.name)} has ${array.tuples} tuples, but its section has ${section.tuples}.`,
        "Correct it, or move its FIELD to right after the DATASET line.",
      );
    }
  }
}

/** `end` is the keyword that closes the dataset, or "" for the end of the file. */
export function readLeaf(stream: LegacyStream, kind: Leaf["kind"], end: string): Leaf {
  const sectionKeywords = kind === "table" ? ["ROW_DATA"] : ["POINT_DATA", "CELL_DATA"];
  const geometry = new Geometry(stream);
  const sections = new Map<string, Section>();
  const fieldData: DataArray[] = [];
  let section: Section | undefined;

  for (let keyword = stream.keyword(); keyword !== end; keyword = stream.keyword()) {
    if (GEOMETRY_KEYWORDS[kind].includes(keyword)) geometry.read(keyword);
    else if (sectionKeywords.includes(keyword)) section = openSection(stream, keyword, sections);
    else if (keyword === "FIELD") addField(stream, section, fieldData);
    else if (section && ATTRIBUTE_KEYWORDS.includes(keyword)) section.read(stream, keyword);
    else {
      const known = [
        ...(section ? ATTRIBUTE_KEYWORDS : GEOMETRY_KEYWORDS[kind]),
        "FIELD",
        ...sectionKeywords,
      ];
      throw stream.unexpected(keyword, keyword ? known : [end]);
    }
  }

  const bare = geometry.build(kind);
  if (bare.kind === "table") return { ...bare, rowData: section?.arrays ?? [], fieldData };

  function arraysOf(keyword: string, count: number, element: string): DataArray[] {
    const { tuples, arrays } = sections.get(keyword) ?? new Section(count);
    if (tuples === count || arrays.length === 0) return arrays;
    const reason = `${keyword} has the size ${tuples}, but the dataset has ${count} ${element}.`;
    throw stream.source.problem(reason, undefined, "Correct one of them.");
  }
  return {
    ...bare,
    pointData: [...bare.pointData, ...arraysOf("POINT_DATA", pointCount(bare), "points")],
    cellData: arraysOf("CELL_DATA", cellCount(bare), "cells"),
    fieldData,
  };
}
