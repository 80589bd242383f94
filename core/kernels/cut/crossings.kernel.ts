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

/** The values between the ends of one range of edges, up to which it pays to fetch them all. */
const DENSE = 131_072;
/** The singles in a line of the cache. */
const LINE = 16;

/**
 * Brings a stretch of values into the cache, if it is short: memory is far quicker read in order than here and there.
 * The caller stores the sum, so that the compiler keeps the reads.
 */
export function prefetch<V extends Floats>(values: Readonly<V>, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  if (to - from < DENSE) for (let at = from; at < to; at += LINE) sum += values[at];
  return sum;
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
  along[start] = prefetch(values, ends[2 * start + 1], ends[2 * end - 1]);
  for (let point = start; point < end; point++)
    along[point] = crossing(values[ends[2 * point]] - level, values[ends[2 * point + 1]] - level, tolerance);
}
