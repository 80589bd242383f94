// Lays out the file that lists the files of blocks.
import { type AmrBlock, type Block, type Composite, isComposite, type Leaf } from "../../data/dataset.ts";
import type { XmlFile } from "./document.ts";
import type { XmlAttributes, XmlElement } from "./markup.ts";

/** The element of the leaf at a path of indices. A leaf that is empty or on other ranks is `null`. */
export type ListLeaf = (attributes: XmlAttributes, path: readonly number[], leaf: Leaf | null) => XmlElement;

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

/** Unless it is written as `amr`, a hierarchy has its levels listed as blocks. */
export function compositeFile(
  root: Composite,
  listLeaf: ListLeaf,
  amr = root.kind === "amr" && root,
): XmlFile {
  const children = childrenOf(root, [], listLeaf);
  const fieldData: XmlElement = ["FieldData", {}, root.fieldData];
  if (!amr) return ["vtm", [["vtkMultiBlockDataSet", {}, children], fieldData]];
  const box = amr.blocks[0]?.box;
  const axes = "XYZ".replace(/./g, (name, axis) => (box && box[2 * axis + 1] < box[2 * axis] ? "" : name));
  const type = `vtk${amr.overlap ? "" : "Non"}OverlappingAMR`;
  return [
    "vthb",
    [[type, { origin: amr.overlap?.origin, grid_description: axes }, children], fieldData],
    "1.1",
  ];
}
