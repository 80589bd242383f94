import type { TypedArray } from "../data/array.ts";

/** Narrows 64-bit integers by their two halves, many times faster than through `BigInt`. Says whether all fit. */
export function narrow(wide: TypedArray, target: Int32Array): boolean {
  const halves = new Int32Array(wide.buffer, wide.byteOffset, 2 * wide.length);
  let misfit = 0;
  for (let at = 0; at < target.length; at++) {
    target[at] = halves[2 * at];
    misfit |= halves[2 * at + 1] ^ (halves[2 * at] >> 31);
  }
  return misfit === 0;
}
