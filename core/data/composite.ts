import { onlyFor } from "../narrowing/guard.ts";
import { type Amr, type Block, type DataObject, isComposite, type Leaf, type MultiBlock } from "./dataset.ts";

/** Where a leaf sits in its composite. */
export interface LeafPlace {
  /** Counts the leaves in order, the empty ones too, so it is the same on every rank. */
  readonly index: number;
  /** The position among its siblings at each depth. */
  readonly path: readonly number[];
  /** Its AMR level; 0 outside AMR. */
  readonly level: number;
}

/** The datasets and tables that this rank holds. Data that is not composite is its own only leaf. */
export function leavesOf(data?: DataObject | null): Leaf[] {
  if (!data) return [];
  return isComposite(data) ? data.blocks.flatMap((block) => leavesOf(block.data)) : [data];
}

/** An AMR hierarchy as a plain tree, with one block for each level. */
export function levelsAsBlocks(
  amr: Pick<Amr, "fieldData"> & { blocks: readonly (Block & { level: number })[] },
): MultiBlock {
  const levels: Block[][] = [];
  for (const { level, name, data } of amr.blocks) {
    while (levels.length <= level) levels.push([]);
    levels[level].push({ name, data });
  }
  const blocks = levels.map(
    (pieces, level): Block => ({
      name: `Level ${level}`,
      data: { kind: "multiblock", blocks: pieces, fieldData: [] },
    }),
  );
  return { kind: "multiblock", blocks, fieldData: amr.fieldData };
}

/**
 * Replaces every leaf and keeps the tree. AMR stays AMR only if `keepsGrids` says that each image keeps its
 * place: a rank that holds no block cannot tell that from the results, and all ranks must build the same tree.
 */
export function mapLeaves(
  root: DataObject,
  replace: (leaf: Leaf, place: LeafPlace) => DataObject,
  keepsGrids?: boolean,
): DataObject;
export function mapLeaves(
  root: DataObject,
  replace: (leaf: Leaf, place: LeafPlace) => DataObject | null,
  keepsGrids?: boolean,
): DataObject | null;
export function mapLeaves(
  root: DataObject,
  replace: (leaf: Leaf, place: LeafPlace) => DataObject | null,
  keepsGrids = false,
): DataObject | null {
  let leaves = 0;
  function visit(data: DataObject | null, path: number[], level: number): DataObject | null {
    if (!data || !isComposite(data)) {
      const index = leaves++;
      return data && replace(data, { index, path, level });
    }
    onlyFor("composite");
    if (data.kind !== "amr") {
      const blocks = data.blocks.map((block, at) => ({
        ...block,
        data: visit(block.data, [...path, at], level),
      }));
      return { ...data, blocks };
    }
    onlyFor("amr");
    const blocks = data.blocks.map((block, at) => ({
      ...block,
      data: visit(block.data, [...path, at], block.level),
    }));
    const areAsBefore =
      keepsGrids &&
      blocks.every((block, at) => block.data?.kind === data.blocks[at].data?.kind || !block.data);
    return areAsBefore ? ({ ...data, blocks } as Amr) : levelsAsBlocks({ ...data, blocks });
  }
  return visit(root, [], 0);
}
