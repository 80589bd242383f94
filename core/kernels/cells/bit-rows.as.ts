// The twin of bit-rows.kernel.ts, in AssemblyScript.

/** @inline */
function uniteFour(at: usize, dy: i32, dz: i32): v128 {
  return v128.or(
    v128.or(v128.load(at), v128.load(at + dy)),
    v128.or(v128.load(at + dz), v128.load(at + dy + dz)),
  );
}

export function uniteRow(
  bits: DataViewSpan,
  from: i32,
  dx: i32,
  dy: i32,
  dz: i32,
  unions: DataViewSpan,
  to: i32,
  count: i32,
): void {
  if (count < 16) {
    for (let done = 0; done < count; done++) {
      const at = bits.addressOf(from + done);
      unions[to + done] = i8x16.extract_lane_u(v128.or(uniteFour(at, dy, dz), uniteFour(at + dx, dy, dz)), 0);
    }
    return;
  }
  for (let next = 0; next < count; next += 16) {
    // The last sixteen overlap those before them.
    const done = min(next, count - 16);
    const at = bits.addressOf(from + done);
    v128.store(unions.addressOf(to + done), v128.or(uniteFour(at, dy, dz), uniteFour(at + dx, dy, dz)));
  }
}

/** The lowest four bits, one in each byte. */
function spread(bits: i32): i32 {
  return ((bits & 15) * 0x204081) & 0x01010101;
}

export function lookUpBits(bits: Uint8Span, start: i32, end: i32, table: i32): void {
  const entries = i32x4(spread(table), spread(table >> 4), spread(table >> 8), spread(table >> 12));
  let at = start;
  for (; at + 16 <= end; at += 16)
    v128.store(bits.addressOf(at), i8x16.swizzle(entries, v128.load(bits.addressOf(at))));
  for (; at < end; at++) bits[at] = (table >> bits[at]) & 1;
}
