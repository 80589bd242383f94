// Cuts a structured grid of any dimension. Crossed cells are found 31 at a time from one bit per point, so the work
// follows the size of the surface. Like flying edges (Schroeder, Maynard and Geveci, 2015), it visits each edge once
// and so needs no search to merge points; their ids are kept for two layers only.
import type { i32 } from "../chunks/numbers.ts";
import { lowestBit, quotient, wordAt } from "./bits.kernel.ts";

/** A word's 32 points span 31 cells. */
export const CELLS_PER_WORD = 31;
/** A case is its number of edges, and then those of up to five triangles. */
export const CASE_WIDTH = 16;
export const CASES = 256;
/** The ids that a point keeps: one for each axis, in two layers that take turns. */
export const SLOTS = 6;
/** The value of `before` for signs that are one bit for each point. */
export const BITS = 1;

/** @inline */
function pastTurn(turn: i32, start: i32): i32 {
  const bit = turn > 0 ? turn - start + 1 : 0;
  return bit > 31 ? 0 : -1 << Math.max(bit, 0);
}

/**
 * The signs of the points of a row from before `start` on. The row's first point stands in for the one before it.
 * @inline
 */
export function signsFrom(signs: Readonly<Int32Array>, before: i32, nx: i32, row: i32, start: i32): i32 {
  if (before !== BITS) return before ^ pastTurn(signs[row], start);
  const word = wordAt(signs, row * nx + (start > 0 ? start - 1 : 0));
  return start > 0 ? word : (word << 1) | (word & 1);
}

/**
 * Of four rows that change sides once at most, the first point that may close a crossed cell.
 * @inline
 */
export function firstTurn(turns: Readonly<Int32Array>, a: i32, b: i32, c: i32, d: i32): i32 {
  return Math.min(Math.min(turns[a], turns[b]), Math.min(turns[c], turns[d]));
}

/**
 * The last such point, or -1 if all four rows turn before they start.
 * @inline
 */
export function lastTurn(turns: Readonly<Int32Array>, a: i32, b: i32, c: i32, d: i32, nx: i32): i32 {
  const last = Math.max(Math.max(turns[a], turns[b]), Math.max(turns[c], turns[d]));
  return last > 0 ? Math.min(last, nx - 1) : -1;
}

/**
 * A bit for each crossed cell among the first `cells` whose four rows of corners have the signs `a` to `d`.
 * @inline
 */
export function crossedCells(a: i32, b: i32, c: i32, d: i32, cells: i32): i32 {
  const any = a | b | c | d;
  const all = a & b & c & d;
  return (any | (any >>> 1)) & ~(all & (all >>> 1)) & ~(-1 << Math.min(CELLS_PER_WORD, cells));
}

/**
 * The signs of one of those cells' corners.
 * @inline
 */
export function caseAt(a: i32, b: i32, c: i32, d: i32, bit: i32): i32 {
  return ((a >>> bit) & 3) | (((b >>> bit) & 3) << 2) | (((c >>> bit) & 3) << 4) | (((d >>> bit) & 3) << 6);
}

/**
 * Gives an id to the edge that ends at a point.
 * @inline
 */
export function closeEdge(
  ids: Int32Array,
  slot: i32,
  ends: Int32Array,
  id: i32,
  room: i32,
  point: i32,
  stride: i32,
): void {
  ids[slot] = id;
  if (id >= room) return;
  ends[2 * id] = point - stride;
  ends[2 * id + 1] = point;
}

/**
 * Visits some rows of points in order. Each point closes the three edges and the cell that lie behind it. On a lower
 * side of the grid, a row stands in for the one before it, so that no edge between them is crossed.
 *
 * `signs` and `before` are those of a `Level`. From `own` on, `ids` has the numbers of points and of corners so far,
 * and then the slots of a layer's points. What does not fit in `pointRoom` and `cornerRoom` is only counted.
 */
export function closeRows(
  signs: Readonly<Int32Array>,
  before: i32,
  nx: i32,
  ny: i32,
  dimension: i32,
  table: Readonly<Int32Array>,
  ids: Int32Array,
  own: i32,
  ends: Int32Array,
  pointRoom: i32,
  connectivity: Int32Array,
  sources: Int32Array,
  cornerRoom: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const layer = nx * ny;
  let points = ids[own];
  let corners = ids[own + 1];
  let simplices = quotient(corners, dimension);
  for (let row = firstRow, k = quotient(row, ny); row < endRow; row++) {
    if (row === (k + 1) * ny) k++;
    const j = row - k * ny;
    const rowC = j > 0 ? row - 1 : row;
    const rowB = k > 0 ? row - ny : row;
    const rowA = rowB + rowC - row;
    let start = before === BITS ? 0 : firstTurn(signs, rowA, rowB, rowC, row);
    const last = before === BITS ? nx - 1 : lastTurn(signs, rowA, rowB, rowC, row, nx);
    const hasCells = (j > 0 || dimension < 2) && (k > 0 || dimension < 3);
    const cellBefore = (nx - 1) * (rowA - Math.max(k - 1, 0)) - 1;
    const first = row * nx;
    const firstSlot = own + 2 + SLOTS * j * nx;
    const turn = 3 * (k & 1);
    for (; start <= last; start += CELLS_PER_WORD) {
      const a = signsFrom(signs, before, nx, rowA, start);
      const b = signsFrom(signs, before, nx, rowB, start);
      const c = signsFrom(signs, before, nx, rowC, start);
      const d = signsFrom(signs, before, nx, row, start);
      if ((a | b | c | d) === 0 || (a & b & c & d) === -1) continue;
      for (let left = crossedCells(a, b, c, d, nx - start); left !== 0; left &= left - 1) {
        const bit = lowestBit(left);
        const i = start + bit;
        const above = caseAt(a, b, c, d, bit);
        const slot = firstSlot + SLOTS * i;
        // The corners that differ from the last, which is the point itself.
        const differing = above ^ -(above >> 7);
        if (differing & 64) closeEdge(ids, slot + turn, ends, points++, pointRoom, first + i, 1);
        if (differing & 32) closeEdge(ids, slot + turn + 1, ends, points++, pointRoom, first + i, nx);
        if (differing & 8) closeEdge(ids, slot + turn + 2, ends, points++, pointRoom, first + i, layer);
        if (!hasCells || i === 0) continue;
        let edge = (above + CASES * (k & 1)) * CASE_WIDTH;
        const end = corners + table[edge];
        for (; end <= cornerRoom && corners < end; corners += dimension) {
          connectivity[corners] = ids[slot + table[++edge]];
          if (dimension > 1) connectivity[corners + 1] = ids[slot + table[++edge]];
          if (dimension > 2) connectivity[corners + 2] = ids[slot + table[++edge]];
          sources[simplices++] = cellBefore + i;
        }
        corners = end;
      }
    }
  }
  ids[own] = points;
  ids[own + 1] = corners;
}
