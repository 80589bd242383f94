// The twin of byte-runs.kernel.ts, in AssemblyScript. It may read a little past `end`, for which the arena leaves room.

/** @inline */
export function endOfRun(bytes: Uint8Span, start: i32, end: i32): i32 {
  const own = v128.load8_splat(bytes.addressOf(start));
  let at = start;
  for (; at < end; at += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(bytes.addressOf(at)), own));
    if (others === 0) continue;
    at += ctz(others);
    break;
  }
  return min(at, end);
}
