// Stores a tree of blocks. A block is known by the names on the way to it, and may be absent from any step.
import { quote, refuse } from "../../diagnostics/problem.ts";
import { ASSEMBLY, linkName, ROOT, TREE_TYPE } from "../hdf-names.ts";
import { storeBlock, withPoints } from "./block.ts";
import { storedDimensions } from "./grid.ts";
import { wholeOf } from "./lattice.ts";
import { type BlockPath, hasContent, type Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

/** Each step writes the headers of all blocks, and HDF5 finds one among the others by walking their list. */
const MOST_BLOCKS = 10_000;
/** Groups of the root that are no blocks. */
const RESERVED = ["Assembly", "Steps", "FieldData"];

const keyOf = (path: BlockPath): string => path.map(([, name]) => `/${name}`).join("");

function inTreeOrder(a: BlockPath, b: BlockPath): number {
  const depth = a.findIndex(([index], at) => index !== b[at]?.[0]);
  return depth < 0 || depth === b.length ? a.length - b.length : a[depth][0] - b[depth][0];
}

/** Gives new blocks their groups and their places in the assembly. An empty block may turn into a branch. */
function link(store: StepStore, paths: readonly BlockPath[], holdings: ReadonlyMap<string, Piece[]>): void {
  const { entries, contents } = store;
  const { blocks } = contents;
  const conflict = (key: string): Error =>
    store.misfit(`The block ${quote(key)} is both a dataset and a tree`);
  for (const path of paths.toSorted(inTreeOrder)) {
    const key = keyOf(path);
    for (let depth = 1; depth < path.length; depth++) {
      const branch = keyOf(path.slice(0, depth));
      if (blocks[branch]?.kind || holdings.get(branch)?.some(hasContent)) throw conflict(branch);
      if (blocks[branch]) delete entries[blocks[branch].group];
      delete blocks[branch];
      entries[ASSEMBLY + branch] = {};
    }
    if (!entries[ASSEMBLY + key]) {
      const isTaken = (name: string): boolean => RESERVED.includes(name) || `${ROOT}/${name}` in entries;
      const group = `${ROOT}/${linkName(key.slice(1), isTaken)}`;
      blocks[key] = { group, parts: 1 };
      entries[group] = {};
      entries[ASSEMBLY + key] = { link: group };
    } else if (!blocks[key] && holdings.get(key)?.some(hasContent)) throw conflict(key);
  }
}

export function storeTree(store: StepStore, pieces: readonly Piece[], vacancies: readonly BlockPath[]): void {
  const holdings = new Map<string, Piece[]>();
  // A rank that holds nothing may not know that the data is a tree.
  const placed = pieces.filter(({ path }) => path.length > 0);
  for (const piece of placed) {
    const key = keyOf(piece.path);
    if (!holdings.get(key)?.push(piece)) holdings.set(key, [piece]);
  }
  store.declare(ROOT, TREE_TYPE);
  store.entries[ASSEMBLY] = {};
  link(store, [...vacancies, ...placed.map(({ path }) => path)], holdings);
  const blocks = Object.entries(store.contents.blocks);
  if (blocks.length > MOST_BLOCKS)
    refuse(
      `The file would have ${blocks.length} blocks, and the limit is ${MOST_BLOCKS}`,
      "Put MergeBlocks before the writer",
    );

  const sizes = blocks.map(([key, { kind }]) => {
    const whole = kind ? undefined : wholeOf(withPoints(holdings.get(key) ?? []));
    return whole && storedDimensions(whole).join();
  });
  const counts = new Map<string | undefined, number>();
  for (const size of sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  for (const [at, [key, block]] of blocks.entries())
    storeBlock(store, block, holdings.get(key) ?? [], [], counts.get(sizes[at]) !== 1);
}
