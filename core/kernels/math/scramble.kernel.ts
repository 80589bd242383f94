import type { i32 } from "../chunks/numbers.ts";

/**
 * Spreads every bit of a 32-bit integer over all bits: the finalizer of MurmurHash3 (Appleby, 2011).
 * @inline
 */
export function scramble(word: i32): i32 {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b | 0);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35 | 0);
  return twice ^ (twice >>> 16);
}
