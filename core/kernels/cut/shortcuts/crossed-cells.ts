// The cells of a mesh that a level crosses, each with a recipe for what to make of it. Contour, Slice and Clip differ
// only in their recipes. Cells of a fixed shape have few distinct ones, which are derived when they are first met.

import type { Floats } from "../../../data/array.ts";
import { CELL_SIZES } from "../../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { cellJob, refuseFault } from "../../cells/cell-job.ts";
import { type Faces, LINEAR_DIMENSIONS } from "../../cells/cell-shapes.ts";
import { FRAME_ROW } from "../../cells/form.kernel.ts";
import { FRAMES } from "../../cells/form.ts";
import { inChunks, prefixSum, shared } from "../../chunks/in-chunks.ts";
import { fixedFaces } from "../cases.ts";
import { ON } from "../point-sides.kernel.ts";
import { CELLS, CORNERS, keyCrossed, sortBySides, TYPES, tallyKeys } from "./sorted-cells.kernel.ts";

const KEYS = 2 * TYPES * 3 ** CORNERS;
/** By type: the corners of a cell that has a key, or else 0. */
const SIZES = CELL_SIZES.slice(0, TYPES).map((size) => (size > CORNERS ? 0 : size));
const NO_BYTES = new Uint8Array(0);
/** The crossed cells of one call of a kernel that must take them in order. The engine optimises between calls. */
const TURN = 8192;

/** All that decides what becomes of a crossed cell. */
export interface CrossedShape {
  readonly faces: Faces;
  readonly dimension: number;
  readonly sides: readonly number[];
  readonly mirrored: boolean;
}

export interface Recipe {
  /** What a kernel reads. */
  readonly words: readonly number[];
  /** How much it adds to each of the result's lists. */
  readonly amounts: readonly number[];
}

export interface SortedCells {
  readonly mesh: ReturnType<typeof cellJob>;
  readonly chunks: number;
  readonly unions: Uint8Array;
  readonly lists: Uint16Array;
  /** For each chunk, and then in all: the crossed cells, the whole ones and their corners before it. */
  readonly starts: Int32Array;
}

/** Which cells are kept whole, as `SortingJob` has it. */
export interface Keeping {
  readonly wholeUnions: number;
  readonly used: Uint8Array;
  readonly among?: Uint8Array;
}

export function sortCells(
  grid: UnstructuredGrid,
  sides: Uint8Array,
  memory: Memory,
  keeping?: Keeping,
): SortedCells {
  const { wholeUnions = 0, used = NO_BYTES, among } = keeping ?? {};
  const mesh = cellJob(grid, memory);
  const chunks = Math.ceil(mesh.cells / CELLS);
  const lists = memory.empty(Uint16Array, mesh.cells, true);
  const unions = memory.empty(Uint8Array, mesh.cells, true);
  const counts = memory.zeros(Int32Array, 3 * (chunks + 1), true);
  const choice = { wholeUnions, used, isAmong: !!among, among: among ? shared(among, memory) : NO_BYTES };
  inChunks({ sortBySides }, { ...mesh, ...choice, sides, unions, lists, counts }, chunks, memory);
  refuseFault(mesh, grid);
  for (const column of [0, 1, 2]) prefixSum(counts, 3, column);
  return { mesh, chunks, unions, lists, starts: counts };
}

/** Hands back its memory, and any copies that were made of the offsets and types. */
export function releaseSorted(
  { mesh, unions, lists, starts }: SortedCells,
  grid: UnstructuredGrid,
  memory: Memory,
): void {
  for (const list of [unions, lists, starts]) memory.release(list);
  if (mesh.offsets !== grid.cells.offsets) memory.release(mesh.offsets);
  if (mesh.types !== grid.types) memory.release(mesh.types);
}

function shapeOf(key: number): CrossedShape {
  const type = (key >> 1) % TYPES;
  const digits = Math.floor(key / (2 * TYPES));
  const size = CELL_SIZES[type];
  return {
    faces: fixedFaces(type, size),
    dimension: LINEAR_DIMENSIONS[type],
    sides: Array.from({ length: size }, (_, corner) => Math.floor(digits / 3 ** corner) % 3 || ON),
    mirrored: key % 2 === 1,
  };
}

/** Derives each recipe once. */
export function cookbook(derive: (shape: CrossedShape) => Recipe): (key: number) => Recipe {
  const known = new Map<number, Recipe>();
  return (key) => {
    const recipe = known.get(key) ?? derive(shapeOf(key));
    known.set(key, recipe);
    return recipe;
  };
}

/** A part of the job of each kernel that follows recipes. */
export interface CrossedCells {
  readonly crossed: Int32Array;
  readonly corners: Int32Array;
  readonly keys: Int32Array;
  /** Where each key's recipe starts in `book`. */
  readonly places: Int32Array;
  readonly book: Int32Array;
  /** The sums of the recipes' amounts over all crossed cells. An entry that none has is absent. */
  readonly totals: readonly (number | undefined)[];
}

/** Nothing, if a crossed cell is irregular or has more than eight corners. */
export function crossedCells(
  { mesh, chunks, lists, starts }: SortedCells,
  sides: Uint8Array,
  recipeOf: (key: number) => Recipe,
  xyz: Floats,
  memory: Memory,
): CrossedCells | undefined {
  const count = starts[3 * chunks];
  const [crossed, corners, keys] = [1, CORNERS, 1].map((width) =>
    memory.empty(Int32Array, width * count, true),
  );
  const stranger = new Int32Array(1);
  const fetched = new Float64Array(1);
  const read = { sides, lists, starts, sizes: SIZES, frames: FRAMES.subarray(0, TYPES * FRAME_ROW), xyz };
  inChunks({ keyCrossed }, { ...mesh, ...read, crossed, corners, keys, stranger, fetched }, chunks, memory);
  if (stranger[0]) {
    for (const list of [crossed, corners, keys]) memory.release(list);
    return undefined;
  }
  const places = memory.zeros(Int32Array, KEYS, true);
  const distinct = memory.empty(Int32Array, Math.min(count, KEYS) + 1, true);
  inChunks({ tallyKeys }, { keys, count, tally: places, distinct }, 1, memory);
  const words: number[] = [];
  const totals: number[] = [];
  for (const key of distinct.subarray(1, distinct[0] + 1)) {
    const recipe = recipeOf(key);
    for (const [at, amount] of recipe.amounts.entries())
      totals[at] = (totals[at] ?? 0) + places[key] * amount;
    places[key] = words.length;
    words.push(...recipe.words);
  }
  memory.release(distinct);
  const book = memory.empty(Int32Array, words.length, true);
  book.set(words);
  return { crossed, corners, keys, places, book, totals };
}

/** A part of the job of each kernel that numbers edges: a table with chains, as `pointOnEdge` takes it. */
export interface EdgeTable {
  readonly heads: Int32Array;
  readonly mask: number;
  readonly links: Int32Array;
  readonly ends: Int32Array;
}

/**
 * Calls `follow` for one stretch of the crossed cells after another, with room for `most` new points. It returns how
 * many there are so far. Gives the ends of their edges, and hands back the memory of the crossed cells.
 */
export function followRecipes(
  cells: CrossedCells,
  most: number,
  memory: Memory,
  follow: (part: EdgeTable & { from: number; to: number }) => number,
): Int32Array {
  // Several cells share each edge, so this leaves the chains short.
  const heads = memory.zeros(Int32Array, 2 ** Math.ceil(Math.log2(most / 2 + 1)), true);
  const [links, ends] = [1, 2].map((width) => memory.empty(Int32Array, width * most, true));
  const count = cells.crossed.length;
  let points = 0;
  for (let from = 0; from < count; from += TURN)
    points = follow({ heads, mask: heads.length - 1, links, ends, from, to: Math.min(from + TURN, count) });
  for (const list of [heads, links, cells.crossed, cells.corners, cells.keys, cells.places, cells.book])
    memory.release(list);
  const found = memory.empty(Int32Array, 2 * points, true);
  found.set(ends.subarray(0, found.length));
  memory.release(ends);
  return found;
}
