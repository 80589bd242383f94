// The twin of base64.kernel.ts, in AssemblyScript. The method is that of Muła and Lemire, "Faster Base64 Encoding and
// Decoding Using AVX2 Instructions" (2018), with shifts in the place of their multiplications.

export function toBase64(bytes: DataViewSpan, from: i32, length: i32, text: DataViewSpan, to: i32): void {
  // V8 builds a constant vector anew wherever it is used. It keeps those in registers that it cannot see through.
  const zero = i32x4.splat(length >> 31);
  const spread = v128.or(zero, i8x16(2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9));
  const sextets = v128.or(zero, i8x16.splat(63));
  const lastLetter = v128.or(zero, i8x16.splat(51));
  const lastCapital = v128.or(zero, i8x16.splat(25));
  const first = v128.or(zero, i32x4.splat(0xff));
  const second = i32x4.shl(first, 8);
  const firstTwo = v128.or(first, second);
  const firstThree = v128.or(firstTwo, i32x4.shl(first, 16));
  // What to add to a capital, a small letter, each digit, "+" and "/".
  const shifts = v128.or(zero, i8x16(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0));
  for (let at = from, place = to; at < from + length; at += 12, place += 16) {
    const bits = i8x16.swizzle(v128.load(bytes.addressOf(at)), spread);
    const front = v128.bitselect(i32x4.shr_u(bits, 18), i32x4.shr_u(bits, 4), first);
    const back = v128.bitselect(i32x4.shl(bits, 10), i32x4.shl(bits, 24), firstThree);
    const values = v128.and(v128.bitselect(front, back, firstTwo), sextets);
    const kinds = i8x16.sub(i8x16.sub_sat_u(values, lastLetter), i8x16.gt_s(values, lastCapital));
    v128.store(text.addressOf(place), i8x16.add(values, i8x16.swizzle(shifts, kinds)));
  }
}
