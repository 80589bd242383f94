// bits.as.ts does each of these with one instruction.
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
