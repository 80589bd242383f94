import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/**
 * Writes the least and the greatest of some values to `found`, at `to` and after it, and then 1 if all are finite or
 * else 0. In that last case the first two mean nothing. extremes.as.ts does the same by SIMD.
 */
export function findExtremes<V extends Floats>(
  values: Readonly<V>,
  start: i32,
  end: i32,
  found: Float64Array,
  to: i32,
): void {
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  let hasNaN = false;
  for (let at = start; at < end; at++) {
    // Nearly all lie within the range so far, and taking four at a time nearly halves their cost.
    for (; at + 4 < end; at += 4) {
      const a = values[at];
      const b = values[at + 1];
      const c = values[at + 2];
      const d = values[at + 3];
      if (!(a >= least && b >= least && c >= least && d >= least)) break;
      if (!(a <= greatest && b <= greatest && c <= greatest && d <= greatest)) break;
    }
    const value = values[at];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (Number.isNaN(value)) hasNaN = true;
  }
  // Adding 0 turns -0 into 0, since the order of the values would decide which of the two is found.
  found[to] = least + 0;
  found[to + 1] = greatest + 0;
  found[to + 2] = Number(!hasNaN && least > -Infinity && greatest < Infinity);
}
