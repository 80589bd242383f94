// A simulation's cells are not checked unless it asks, and WebAssembly checks no bounds. So a kernel checks each chunk
// before it trusts it.
import type { i32 } from "../chunks/numbers.ts";
import { areBelow, neverFall } from "../ids/id-scans.kernel.ts";

/** What every kernel over listed cells has in its job. `listJob` makes it. */
export interface ListJob {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly cells: i32;
  readonly points: i32;
  /** That of `connectivity`. */
  readonly length: i32;
  /** A kernel sets its one entry on meeting a cell that is not sound. */
  readonly fault: Int32Array;
}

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
