// bits.as.ts does each of these with an instruction or two.
import type { i32 } from "../chunks/numbers.ts";

/** The place of a word's lowest set bit. It must have one. */
export function lowestBit(word: i32): i32 {
  return 31 - Math.clz32(word & -word);
}

/** Of two whole numbers that are not negative, rounded down. */
export function quotient(dividend: i32, divisor: i32): i32 {
  return (dividend / divisor) | 0;
}

export function countBits(word: i32): i32 {
  let count = 0;
  for (let left = word; left !== 0; left &= left - 1) count++;
  return count;
}

/** The 32 bits from bit `at` on. Shifts count modulo 32, so the far word takes two of them. */
export function wordAt(words: Readonly<Int32Array>, at: i32): i32 {
  return (words[at >>> 5] >>> at) | ((words[(at >>> 5) + 1] << 1) << ~at);
}
