// The twin of tokens.kernel.ts, in AssemblyScript.
import {
  CODES,
  DISTANCE_CODES,
  HEAD_BITS,
  HEAD_CODES,
  HEAD_MASK,
  SIZE_BITS,
  SIZE_MASK,
  TOKEN_COUNT,
  TOKENS,
} from "./layout.kernel";

// The bits of a code, and then `later`. A shift takes only the lowest six bits of its count, which are the code's size.
/** @inline */
function before(code: u64, later: u64): u64 {
  return (later << code) | (code >> SIZE_BITS);
}

export function putTokens(
  output: DataViewSpan,
  from: i32,
  input: DataViewSpan,
  width: i32,
  own: Int32Span,
): i32 {
  const tables = own.addressOf(0);
  const end = own.addressOf(own[TOKEN_COUNT]);
  let to = output.addressOf(from >> 3);
  let held = u32(from & 7);
  let bits = u64(load<u8>(to)) & ((u64(1) << held) - 1);
  for (let next = tables; next < end; next += 4) {
    const token = load<i32>(next, 4 * TOKENS);
    if (token >= 0) {
      const head = load<u32>(tables + 4 * (token & HEAD_MASK), 4 * HEAD_CODES);
      const distance = load<u32>(tables + 4 * (token >> HEAD_BITS), 4 * DISTANCE_CODES);
      bits |= before(head, distance >> SIZE_BITS) << held;
      held += (head + distance) & SIZE_MASK;
    } else {
      for (let at = input.addressOf(~token), left = width; ; at += 4) {
        const first = load<u32>(tables + 4 * u32(load<u8>(at)), 4 * CODES);
        const second = load<u32>(tables + 4 * u32(load<u8>(at, 1)), 4 * CODES);
        const third = load<u32>(tables + 4 * u32(load<u8>(at, 2)), 4 * CODES);
        const fourth = load<u32>(tables + 4 * u32(load<u8>(at, 3)), 4 * CODES);
        bits |= before(first, before(second, before(third, fourth >> SIZE_BITS))) << held;
        held += (first + second + third + fourth) & SIZE_MASK;
        left -= 4;
        if (left === 0) break;
        store<u64>(to, bits);
        to += held >> 3;
        bits >>= held & 56;
        held &= 7;
      }
    }
    store<u64>(to, bits);
    to += held >> 3;
    bits >>= held & 56;
    held &= 7;
  }
  return 8 * i32(to - output.addressOf(0)) + held;
}
