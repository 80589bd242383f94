// Finds the points on a mesh's boundary in one pass with no searching, after Zobrist hashing (1970).
// Each face has a print that depends only on which points it has, and is XORed onto each of them. A face that two
// cells share cancels itself, so only the points of unshared faces are left with anything.
import type { i32 } from "../chunks/numbers.ts";
import { scramble } from "../math/scramble.kernel.ts";

/** @inline */
export function keyOf(point: i32): i32 {
  return scramble(point + 1);
}

/**
 * From the sum of a face's keys. Without this step, the prints around a point would be related by their sums.
 * @inline
 */
export function mix(keys: i32): i32 {
  return Math.imul(keys ^ (keys >>> 16), 0x9e3779b1 | 0);
}

export function printOf(points: Readonly<Int32Array>, start: i32, end: i32): i32 {
  let keys = 0;
  for (let at = start; at < end; at++) keys = (keys + keyOf(points[at])) | 0;
  return mix(keys);
}
