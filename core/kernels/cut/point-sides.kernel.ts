// Where a clip's level lies among the points.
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
