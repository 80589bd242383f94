// A simulation's cells are not checked unless it asks, and WebAssembly checks no bounds. So a kernel checks each chunk
// before it trusts it.
import type { i32 } from "../chunks/numbers.ts";
import { areBelow, neverFall } from "../ids/id-scans.kernel.ts";

/** Whether the cells from `first` to before `end` lie in order within `length` ids, and name only points that exist. */
export function areSound(
  offsets: Readonly<Int32Array>,
  connectivity: Readonly<Int32Array>,
  length: i32,
  points: i32,
  first: i32,
  end: i32,
): boolean {
  if (offsets[first] < 0 || offsets[end] > length || !neverFall(offsets, first, end)) return false;
  return areBelow(connectivity, offsets[first], offsets[end], points);
}
