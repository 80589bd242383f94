// Moves values that lie side by side into a block and out of it. contiguous.as.ts does the same by SIMD.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";

export function loadRun<V extends Floats>(
  values: Readonly<V>,
  first: i32,
  count: i32,
  block: Float64Array,
): void {
  for (let at = 0; at < count; at++) block[at] = values[first + at];
}

/** Says whether all were finite. */
export function storeRun<R extends Floats>(
  block: Readonly<Float64Array>,
  count: i32,
  target: R,
  first: i32,
): boolean {
  let areFinite = true;
  for (let at = 0; at < count; at++) {
    target[first + at] = block[at];
    if (!Number.isFinite(block[at])) areFinite = false;
  }
  return areFinite;
}
