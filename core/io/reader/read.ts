// Reads a data file of any format, which it tells by content and not by name.

import type { DataObject } from "../../data/dataset.ts";
import { CatalyzeError, inContext } from "../../diagnostics/problem.ts";
import { type ByteSource, withByteSource } from "../byte-source.ts";
import { checkContent } from "../check-content.ts";
import { isLegacy, readLegacy } from "../legacy-reader/read-legacy.ts";
import type { SeriesStep } from "../xml-reader/collection.ts";
import { isXml, readXml, readXmlSeries } from "../xml-reader/read-xml.ts";

export type { SeriesStep };

interface Format {
  /** `head` is the start of the file, without a byte-order mark. */
  recognises(head: string): boolean;
  /** `readFile` reads a file that this one names. */
  read(source: ByteSource, readFile: (file: string) => DataObject): DataObject;
}

const FORMATS: readonly Format[] = [
  { recognises: isXml, read: readXml },
  { recognises: isLegacy, read: readLegacy },
];

const MAX_FILE_DEPTH = 16;

function headOf(source: ByteSource): string {
  return source
    .window(0, 1024)
    .toString("utf8", 0, 1024)
    .replace(/^\ufeff+/, "");
}

function seriesIn(source: ByteSource): SeriesStep[] | undefined {
  return isXml(headOf(source)) ? readXmlSeries(source) : undefined;
}

function joinParts({ parts }: SeriesStep, readFile: (file: string) => DataObject): DataObject {
  const blocks = parts.map(({ file, ...named }) => ({ ...named, data: readFile(file) }));
  return blocks.length === 1 ? blocks[0].data : { kind: "multiblock", blocks, fieldData: [] };
}

function readSource(source: ByteSource, readFile: (file: string) => DataObject): DataObject {
  const series = seriesIn(source);
  if (series) return joinParts(series[0], readFile);
  const head = headOf(source);
  const format = FORMATS.find(({ recognises }) => recognises(head));
  if (format) return format.read(source, readFile);
  if (source.size === 0) throw source.problem("This file is empty.");
  throw source.problem("This is not a VTK file.", undefined, "Name a VTK XML or legacy VTK file.");
}

function readNested(file: string, depth: number): DataObject {
  try {
    if (depth > MAX_FILE_DEPTH) {
      throw new CatalyzeError(`Files name each other more than ${MAX_FILE_DEPTH} deep.`, {
        remedy: "Look for a file that names itself.",
      });
    }
    const data = withByteSource(file, (source) => readSource(source, (part) => readNested(part, depth + 1)));
    checkContent(data, file);
    return data;
  } catch (error) {
    throw inContext(error, "", { place: { file } });
  }
}

/** Reads a file and all that it names, and checks the result thoroughly. Of a `.pvd`, it reads the first time. */
export function readDataFile(path: string): DataObject {
  return readNested(path, 0);
}

/** The times of a `.pvd` in rising order, each with its files. `undefined` when the file is no series. */
export function readSeries(path: string): SeriesStep[] | undefined {
  return withByteSource(path, seriesIn);
}

/** The data of one time of a series. Several parts become the blocks of a multiblock. */
export function readSeriesStep(step: SeriesStep): DataObject {
  return joinParts(step, readDataFile);
}
