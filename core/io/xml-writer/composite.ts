// Lays out the file that lists the files of blocks.

import {
  type Amr,
  type AmrBlock,
  type Block,
  type Composite,
  isComposite,
  type Leaf,
} from "../../data/dataset.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { XmlFile } from "./document.ts";
import type { XmlAttributes, XmlElement } from "./markup.ts";

/** The element of the leaf at a path of indices. A leaf that is empty or on other ranks is `null`. */
export type ListLeaf = (attributes: XmlAttributes, path: readonly number[], leaf: Leaf | null) => XmlElement;

/** VTK has no multipiece at the root of a `.vtm`, and passes over this mark of ours. */
export const PIECES = { pieces: 1 };

function childrenOf(parent: Composite, path: number[], listLeaf: ListLeaf): XmlElement[] {
  const levels: XmlElement[][] = [];
  const blocks: readonly (Block & Partial<Omit<AmrBlock, "data">>)[] = parent.blocks;
  for (const [at, { name, data, level = 0, box }] of blocks.entries()) {
    while (levels.length <= level) levels.push([]);
    const attributes = { index: levels[level].length, name, amr_box: box };
    if (data && isComposite(data)) {
      const children = childrenOf(data, [...path, at], listLeaf);
      const isPieces = data.kind === "multipiece" && children.every(([tag]) => tag === "DataSet");
      levels[level].push([isPieces ? "Piece" : "Block", attributes, children]);
    } else {
      levels[level].push(listLeaf(attributes, [...path, at], data));
    }
  }
  if (parent.kind !== "amr") return levels.flat();
  return levels.map((children, level) => [
    "Block",
    { level, spacing: parent.overlap?.spacings[level] },
    children,
  ]);
}

/** The axes along which a hierarchy has cells, such as "XY". A flat axis has an empty range in every box. */
function axesOf({ blocks }: Amr): string {
  const box = blocks[0]?.box;
  const isFlat = (axis: number): boolean => box !== undefined && box[2 * axis + 1] < box[2 * axis];
  return ["X", "Y", "Z"].filter((_, axis) => !isFlat(axis)).join("");
}

/** ParaView reads a hierarchy only if it has blocks, two axes or three, and nothing but images. */
function isReadable(amr: Amr, levels: readonly XmlElement[]): boolean {
  onlyFor("amr");
  const blocks = levels.flatMap(([, , children]) => children as XmlElement[]);
  const hasPlanes = blocks.some(([, { file }]) => String(file).endsWith(".vtr"));
  return blocks.length > 0 && axesOf(amr).length > 1 && !hasPlanes;
}

/** Without `keepsAmr`, or if ParaView could not read it, a hierarchy has its levels listed as blocks. */
export function compositeFile(root: Composite, listLeaf: ListLeaf, keepsAmr = true): XmlFile {
  const children = childrenOf(root, [], listLeaf);
  const fieldData: XmlElement = ["FieldData", {}, root.fieldData];
  if (root.kind !== "amr" || !keepsAmr || !isReadable(root, children)) {
    const tree: XmlElement = ["vtkMultiBlockDataSet", root.kind === "multipiece" ? PIECES : {}, children];
    return ["vtm", [tree, fieldData]];
  }
  onlyFor("amr");
  const type = root.overlap ? "vtkOverlappingAMR" : "vtkNonOverlappingAMR";
  const hierarchy: XmlElement = [
    type,
    { origin: root.overlap?.origin, grid_description: axesOf(root) },
    children,
  ];
  return ["vthb", [hierarchy, fieldData], "1.1"];
}
