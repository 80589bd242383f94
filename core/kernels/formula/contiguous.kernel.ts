// Moves values that lie side by side into a block and out of it. contiguous.as.ts does the same by SIMD.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";

export function loadRun<V extends Floats>(
  values: Readonly<V>,
  first: i32,
  count: i32,
  block: Float64Array,
): void {
  block.set(values.subarray(first, first + count));
}

/** Gives true only if all were finite. */
export function storeRun<R extends Floats>(
  block: Readonly<Float64Array>,
  count: i32,
  target: R,
  first: i32,
): boolean {
  target.set(block.subarray(0, count), first);
  let sum = 0;
  let at = 0;
  for (; at + 4 <= count; at += 4) sum += block[at] + block[at + 1] + (block[at + 2] + block[at + 3]);
  for (; at < count; at++) sum += block[at];
  return Number.isFinite(sum);
}
