// Reads the files that list other files as blocks.

import type { Amr, AmrBlock, Block, DataObject, Extent, MultiBlock, Vector3 } from "../../data/dataset.ts";
import { MAX_LEVELS } from "../../data/limits.ts";
import { isPatch, PATCH_KINDS, withCoverMarked } from "../amr-cover.ts";
import { withAssembly } from "./assembly.ts";
import { namedFile } from "./collection.ts";
import type { XmlElement } from "./elements.ts";

/** Reads the file that an attribute of an element names, if it names one. */
export type ReadPart = (element: XmlElement, attribute: string) => DataObject | null;

/** Indices may leave gaps, which are empty blocks. A file cannot ask for more of them than this. */
const MAX_UNLISTED_BLOCKS = 1 << 16;

/** Puts each element at its `index`, or else after the one before. */
function inOrder(elements: readonly XmlElement[]): (XmlElement | undefined)[] {
  const ordered: XmlElement[] = [];
  for (const element of elements) {
    const index = element.count("index", ordered.length);
    if (index > elements.length + MAX_UNLISTED_BLOCKS) {
      throw element.problem(
        `The index ${index} is far beyond the ${elements.length} blocks here.`,
        "Count from 0.",
      );
    }
    // Some writers give every block the same index.
    ordered[ordered[index] ? ordered.length : index] = element;
  }
  return Array.from(ordered);
}

export function readMultiBlock(parent: XmlElement, readPart: ReadPart): MultiBlock {
  const blocks = inOrder(parent.all("DataSet", "Block", "Piece", "Partitions")).map((element): Block => {
    if (!element) return { data: null };
    const name = element.attributes.get("name");
    const data = element.name === "DataSet" ? readPart(element, "file") : readMultiBlock(element, readPart);
    return name === undefined ? { data } : { name, data };
  });
  const isPartitioned =
    /^(Piece|Partitions|vtkPartitionedDataSet)$/.test(parent.name) || parent.attributes.has("pieces");
  const tree: MultiBlock = { kind: isPartitioned ? "multipiece" : "multiblock", blocks, fieldData: [] };
  const { source } = parent;
  const [assembly] = parent.child("DataAssembly")?.text ?? [];
  if (!assembly) return tree;
  const base64 = source.read(assembly.start, assembly.end - assembly.start).toString("latin1");
  return withAssembly(tree, Buffer.from(base64, "base64"), source.file);
}

function readAmrBlock(
  element: XmlElement | undefined,
  level: number,
  boxed: boolean,
  readPart: ReadPart,
): AmrBlock {
  if (!element) return { level, data: null };
  const data = readPart(element, "file");
  if (data && !isPatch(data)) throw element.problem(`This block is ${data.kind} data.`, PATCH_KINDS);
  const name = element.attributes.get("name");
  const box = boxed && element.keyword("amr_box") && element.numbers<Extent>("amr_box", 6);
  return { level, data, ...(box && { box }), ...(name !== undefined && { name }) };
}

/** Which cells are covered can be told without the blocks of other ranks, but only from boxes on one lattice. */
export function needsAllBlocks(amr: XmlElement, blocks: readonly XmlElement[]): boolean {
  if (amr.name === "vtkNonOverlappingAMR") return false;
  const hasSpacing = (level: XmlElement): boolean => /[1-9]/.test(level.keyword("spacing") ?? "");
  const isBoxedImage = (block: XmlElement): boolean =>
    !!block.keyword("amr_box") && /\.vti$/i.test(namedFile(block, "file") ?? "");
  return !(amr.all("Block").every(hasSpacing) && blocks.every(isBoxedImage));
}

export function readAmr(parent: XmlElement, readPart: ReadPart): Amr {
  const stray = parent.child("DataSet");
  if (stray)
    throw stray.problem("This block is in no level, as before VTK 6.", "Save the data again with ParaView.");
  const levels: (XmlElement | undefined)[] = [];
  for (const element of parent.all("Block")) {
    const level = element.count("level", levels.length);
    if (level >= MAX_LEVELS) throw element.problem(`There are more than ${MAX_LEVELS} levels.`);
    if (levels[level])
      throw element.problem(`Level ${level} is listed twice.`, "Put its blocks in one list.");
    levels[level] = element;
  }
  const overlapping = parent.name !== "vtkNonOverlappingAMR";
  const listed = levels.flatMap((element, level) =>
    inOrder(element?.all("DataSet") ?? []).map((block) => ({ block, level })),
  );
  const blocks = listed.map(({ block, level }) => readAmrBlock(block, level, overlapping, readPart));
  if (!overlapping) return { kind: "amr", blocks, fieldData: [] };
  const spacings = Array.from(levels, (element, level) => {
    if (element) return element.numbers<Vector3>("spacing", 3);
    throw parent.problem(`Level ${level} is missing.`, "List every level.");
  });
  const origin = parent.numbers<Vector3>("origin", 3, levels.length > 0 ? undefined : [0, 0, 0]);
  const exists = listed.map(({ block }) => !!block && !!namedFile(block, "file"));
  return withCoverMarked({ kind: "amr", blocks, overlap: { origin, spacings }, fieldData: [] }, exists);
}
