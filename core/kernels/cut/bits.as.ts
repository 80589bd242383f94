// The twin of bits.kernel.ts, in AssemblyScript.

export function lowestBit(word: i32): i32 {
  return ctz(word);
}

export function quotient(dividend: i32, divisor: i32): i32 {
  return i32(u32(dividend) / u32(divisor));
}

export function countBits(word: i32): i32 {
  return popcnt(word);
}
