// The twin of words.kernel.ts, in AssemblyScript.
import { eightDoubles, roundedUp } from "./lanes";

export function markWords<V>(values: V, level: f64, words: Int32Span, start: i32, end: i32): void {
  const singles = f32x4.splat(roundedUp(level));
  const doubles = f64x2.splat(level);
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const from = values.addressOf(at);
    let bits = 0;
    if (values.BYTES_PER_ELEMENT === 4) {
      const low = i16x8.narrow_i32x4_s(
        f32x4.ge(v128.load(from), singles),
        f32x4.ge(v128.load(from, 16), singles),
      );
      const high = i16x8.narrow_i32x4_s(
        f32x4.ge(v128.load(from, 32), singles),
        f32x4.ge(v128.load(from, 48), singles),
      );
      bits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
    } else {
      bits = eightDoubles(from, doubles) | (eightDoubles(from + 64, doubles) << 8);
    }
    store<u16>(words.addressOf(0) + (at >>> 3), bits);
  }
  for (; at < end; at++) words[at >>> 5] |= i32(values[at] >= level) << (at & 31);
}
