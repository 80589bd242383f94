// The twin of word-copies.kernel.ts, in AssemblyScript. Kept points and cells mostly follow each other, so it looks for
// eight ids in a row, and copies their tuples as one stretch.

/** @inline */
function copyStretch(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
  }
}

/** @inline */
function copyTuple(source: Int32Span, target: Int32Span, id: i32, place: i32, width: i32): void {
  const from = source.addressOf(id * width);
  const to = target.addressOf(place * width);
  const bytes = usize(width) << 2;
  let at: usize = 0;
  if (id >= 0) for (; at + 8 <= bytes; at += 8) store<u64>(to + at, load<u64>(from + at));
  for (; at < bytes; at += 4) store<u32>(to + at, id < 0 ? 0 : load<u32>(from + at));
}

export function copyWords(
  source: Int32Span,
  target: Int32Span,
  ids: Int32Span,
  width: i32,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at += 8) {
    if (at + 8 <= end && ids[at] >= 0) {
      const first = i32x4.splat(ids[at]);
      const low = i32x4.eq(i32x4.sub(v128.load(ids.addressOf(at)), first), i32x4(0, 1, 2, 3));
      const high = i32x4.eq(i32x4.sub(v128.load(ids.addressOf(at), 16), first), i32x4(4, 5, 6, 7));
      if (i32x4.all_true(v128.and(low, high))) {
        copyStretch(source.addressOf(ids[at] * width), target.addressOf(at * width), usize(width) << 5);
        continue;
      }
    }
    const last = min(at + 8, end);
    if (width === 1)
      for (let place = at; place < last; place++) target[place] = ids[place] < 0 ? 0 : source[ids[place]];
    else for (let place = at; place < last; place++) copyTuple(source, target, ids[place], place, width);
  }
}
