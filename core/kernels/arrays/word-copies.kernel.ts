import type { i32 } from "../chunks/numbers.ts";

/**
 * Copies the tuples at `ids`, of `width` words each. An id below 0 gives zeros. word-copies.as.ts does the same by SIMD.
 * @range
 */
export function copyWords(
  source: Readonly<Int32Array>,
  target: Int32Array,
  ids: Readonly<Int32Array>,
  width: i32,
  start: i32,
  end: i32,
): void {
  let at = start;
  if (width === 1) for (; at < end; at++) target[at] = ids[at] < 0 ? 0 : source[ids[at]];
  for (let to = at * width; at < end; at++) {
    const from = ids[at] * width;
    for (let word = 0; word < width; word++) target[to++] = from < 0 ? 0 : source[from + word];
  }
}
