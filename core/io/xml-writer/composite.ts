// Lays out the file that lists the files of blocks.
import { type AmrBlock, type Block, type DataObject, isComposite, type Leaf } from "../../data/dataset.ts";
import type { XmlFile } from "./document.ts";
import type { XmlElement } from "./markup.ts";

/** The files of the leaf at a path of indices, by their paths from the listing. A leaf of other ranks is `null`. */
export type FilesOf = (leaf: Leaf | null, path: readonly number[]) => readonly string[];

function childrenOf(data: DataObject | null, path: number[], filesOf: FilesOf): XmlElement[] {
  if (!data || !isComposite(data))
    return filesOf(data, path).map((file, index) => ["DataSet", { index, file }]);
  if (data.kind !== "amr")
    return data.blocks.map((block, at) => elementOf(block, at, [...path, at], filesOf));
  const levels: XmlElement[][] = [];
  for (const [at, block] of data.blocks.entries()) {
    while (levels.length <= block.level) levels.push([]);
    levels[block.level].push(elementOf(block, levels[block.level].length, [...path, at], filesOf));
  }
  return levels.map((blocks, level) => ["Block", { level, spacing: data.overlap?.spacings[level] }, blocks]);
}

function elementOf(
  { name, data, box }: Block & Pick<AmrBlock, "box">,
  index: number,
  path: number[],
  filesOf: FilesOf,
): XmlElement {
  const children = childrenOf(data, path, filesOf);
  if (!(data && isComposite(data)) && children.length < 2) {
    return ["DataSet", { index, name, amr_box: box, file: children[0]?.[1].file }];
  }
  const isPieces = data?.kind !== "multiblock" && children.every(([tag]) => tag === "DataSet");
  return [isPieces ? "Piece" : "Block", { index, name }, children];
}

/** AMR inside a multiblock, and AMR whose blocks are split among ranks, have their levels listed as blocks. */
export function compositeFile(root: DataObject, filesOf: FilesOf): XmlFile {
  const children = childrenOf(root, [], filesOf);
  const fieldData: XmlElement = ["FieldData", {}, root.fieldData];
  const isWhole = ([, , blocks]: XmlElement) => (blocks as XmlElement[]).every(([tag]) => tag === "DataSet");
  if (root.kind !== "amr" || !children.every(isWhole))
    return ["vtm", [["vtkMultiBlockDataSet", {}, children], fieldData]];
  const { overlap, blocks } = root;
  const box = blocks[0]?.box;
  const axes = "XYZ".replace(/./g, (name, axis) => (box && box[2 * axis + 1] < box[2 * axis] ? "" : name));
  const type = `vtk${overlap ? "" : "Non"}OverlappingAMR`;
  return ["vthb", [[type, { origin: overlap?.origin, grid_description: axes }, children], fieldData], "1.1"];
}
