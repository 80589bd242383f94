// id-scans.as.ts does the same by SIMD.
import type { i32 } from "../chunks/numbers.ts";

/** Whether each id from `start` to before `end` is at least 0 and below `limit`. */
export function areBelow(ids: Readonly<Int32Array>, start: i32, end: i32, limit: i32): boolean {
  const bound = limit >>> 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    if (ids[at] >>> 0 >= bound || ids[at + 1] >>> 0 >= bound) return false;
    if (ids[at + 2] >>> 0 >= bound || ids[at + 3] >>> 0 >= bound) return false;
  }
  for (; at < end; at++) if (ids[at] >>> 0 >= bound) return false;
  return true;
}

/** Whether no offset from `first` to `last` is less than the one before it. */
export function neverFall(offsets: Readonly<Int32Array>, first: i32, last: i32): boolean {
  for (let at = first; at < last; at++) if (offsets[at + 1] < offsets[at]) return false;
  return true;
}

/** Whether each offset after `first`, up to `last`, is `step` more than the one before it. */
export function riseBy(offsets: Readonly<Int32Array>, first: i32, last: i32, step: i32): boolean {
  for (let at = first; at < last; at++) if (offsets[at + 1] - offsets[at] !== step) return false;
  return true;
}

/** Where the bytes that equal the one at `start` end, at the latest at `end`. */
export function endOfRun(bytes: Readonly<Uint8Array>, start: i32, end: i32): i32 {
  const value = bytes[start];
  let at = start + 1;
  while (at < end && bytes[at] === value) at++;
  return at;
}
