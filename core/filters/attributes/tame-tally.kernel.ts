import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";

/**
 * Counts values that all lie in the bins or on the upper edge of the last, in one of the four counters of each bin. It
 * may leave a few, and returns where those start. tame-tally.as.ts does the same by SIMD.
 */
export function tallyTame<V extends Floats>(
  values: Readonly<V>,
  start: i32,
  end: i32,
  first: f64,
  width: f64,
  _bins: i32,
  counters: Int32Array,
): i32 {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    counters[((values[at] - first) / width) << 2]++;
    counters[(((values[at + 1] - first) / width) << 2) | 1]++;
    counters[(((values[at + 2] - first) / width) << 2) | 2]++;
    counters[(((values[at + 3] - first) / width) << 2) | 3]++;
  }
  return at;
}
