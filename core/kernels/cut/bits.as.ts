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

/** @inline */
export function wordAt(words: Int32Span, at: i32): i32 {
  return i32(load<u64>(words.addressOf(at >>> 5)) >>> u64(at & 31));
}
