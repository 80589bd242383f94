// The twin of id-scans.kernel.ts, in AssemblyScript.

export function areBelow(ids: Int32Span, start: i32, end: i32, limit: i32): boolean {
  let greatest = i32x4.splat(0);
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const from = ids.addressOf(at);
    const first = i32x4.max_u(v128.load(from), v128.load(from, 16));
    const second = i32x4.max_u(v128.load(from, 32), v128.load(from, 48));
    greatest = i32x4.max_u(greatest, i32x4.max_u(first, second));
  }
  if (at > start && v128.any_true(i32x4.ge_u(greatest, i32x4.splat(limit)))) return false;
  for (; at < end; at++) if (u32(ids[at]) >= u32(limit)) return false;
  return true;
}

export function neverFall(offsets: Int32Span, first: i32, last: i32): boolean {
  let falls = i32x4.splat(0);
  let at = first;
  for (; at + 4 <= last; at += 4) {
    const from = offsets.addressOf(at);
    falls = v128.or(falls, i32x4.lt_s(v128.load(from, 4), v128.load(from)));
  }
  for (; at < last; at++) if (offsets[at + 1] < offsets[at]) return false;
  return !v128.any_true(falls);
}

export function riseBy(offsets: Int32Span, first: i32, last: i32, step: i32): bool {
  const steps = i32x4.splat(step);
  let misses = i32x4.splat(0);
  let at = first;
  for (; at + 4 <= last; at += 4) {
    const from = offsets.addressOf(at);
    misses = v128.or(misses, v128.xor(i32x4.sub(v128.load(from, 4), v128.load(from)), steps));
  }
  for (; at < last; at++) if (offsets[at + 1] - offsets[at] !== step) return false;
  return !v128.any_true(misses);
}

/** It may read a little past `end`, for which the arena leaves room. */
export function endOfRun(bytes: Uint8Span, start: i32, end: i32): i32 {
  const values = v128.load8_splat(bytes.addressOf(start));
  for (let at = start; at < end; at += 16) {
    const others = i8x16.bitmask(i8x16.eq(v128.load(bytes.addressOf(at)), values)) ^ 0xffff;
    if (others !== 0) return min(end, at + ctz(others));
  }
  return end;
}
