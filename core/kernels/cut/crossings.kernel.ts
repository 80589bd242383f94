// Where along its edge each point of a cut lies.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/**
 * How far from `a` to `b` a line passes zero. An end within `tolerance` of zero is hit exactly.
 * @inline
 */
export function crossing(a: f64, b: f64, tolerance: f64): f64 {
  if (Number.isNaN(a + b)) return a + b;
  if (Math.abs(a) <= tolerance) return 0;
  if (Math.abs(b) <= tolerance) return 1;
  return a / (a - b);
}

/** @range */
export function locateLevel<V extends Floats>(
  values: Readonly<V>,
  level: f64,
  tolerance: f64,
  ends: Readonly<Int32Array>,
  along: Float64Array,
  start: i32,
  end: i32,
): void {
  // See `blendEdges`.
  let sum: f64 = 0;
  for (let at = 2 * start; at < 2 * end; at++) sum += values[ends[at]];
  along[start] = sum;
  for (let point = start; point < end; point++)
    along[point] = crossing(values[ends[2 * point]] - level, values[ends[2 * point + 1]] - level, tolerance);
}
