// The loops of a clip that treat each point alone.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** Where a point lies, as bits that can be gathered over a cell. */
export const KEPT = 1;
export const DROPPED = 2;
export const ON = 4;
/** The side of a point whose value is `NaN`. Its cells are dropped. */
export const UNKNOWN = 8;

/** @range */
export function sortPoints<V extends Floats>(
  values: Readonly<V>,
  level: f64,
  tolerance: f64,
  keepsAbove: boolean,
  sides: Uint8Array,
  start: i32,
  end: i32,
): void {
  const above = keepsAbove ? KEPT : DROPPED;
  const below = keepsAbove ? DROPPED : KEPT;
  for (let point = start; point < end; point++) {
    const excess = values[point] - level;
    sides[point] =
      excess > tolerance ? above : excess < -tolerance ? below : Number.isNaN(excess) ? UNKNOWN : ON;
  }
}

/** @range */
export function locateSides<V extends Floats>(
  values: Readonly<V>,
  level: f64,
  ends: Readonly<Int32Array>,
  along: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let point = start; point < end; point++) {
    const first = values[ends[2 * point]];
    if (ends[2 * point] === ends[2 * point + 1]) along[point] = 0;
    // From an infinite value, the level is only reached at the other end.
    else along[point] = Number.isFinite(first) ? (level - first) / (values[ends[2 * point + 1]] - first) : 1;
  }
}

/**
 * Renumbers in place. The new points, which count on from the input's, follow the `kept` ones.
 * @range
 */
export function renumberPoints(
  ids: Int32Array,
  numbers: Readonly<Int32Array>,
  inputPoints: i32,
  kept: i32,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at++) {
    const id = ids[at];
    ids[at] = id < inputPoints ? numbers[id] : id - inputPoints + kept;
  }
}

/** Gives a one to the points that a stretch of ids names. A compiled kernel must have checked those. */
export function markPoints(used: Uint8Array, ids: Readonly<Int32Array>, from: i32, to: i32): void {
  let at = from;
  for (; at + 4 <= to; at += 4) {
    used[ids[at]] = 1;
    used[ids[at + 1]] = 1;
    used[ids[at + 2]] = 1;
    used[ids[at + 3]] = 1;
  }
  for (; at < to; at++) used[ids[at]] = 1;
}
