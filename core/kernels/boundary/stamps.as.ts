// The twin of stamps.kernel.ts, in AssemblyScript, with the keys and prints of prints.kernel.ts four at a time.

/** @inline */
function fold(words: v128, bits: i32): v128 {
  return v128.xor(words, i32x4.shr_u(words, bits));
}

/** @inline */
function keysOf(points: v128): v128 {
  const once = i32x4.mul(fold(i32x4.add(points, i32x4.splat(1)), 16), i32x4.splat(0x85ebca6b));
  return fold(i32x4.mul(fold(once, 13), i32x4.splat(0xc2b2ae35)), 16);
}

/** @inline */
function mix(keys: v128): v128 {
  return i32x4.mul(fold(keys, 16), i32x4.splat(0x9e3779b1));
}

/** @inline */
function next(words: v128): v128 {
  return i32x4.shuffle(words, words, 1, 2, 3, 0);
}

/** @inline */
function opposite(words: v128): v128 {
  return i32x4.shuffle(words, words, 2, 3, 0, 1);
}

/** The sum of the four, in each lane. */
/** @inline */
function total(words: v128): v128 {
  const pairs = i32x4.add(words, opposite(words));
  return i32x4.add(pairs, next(pairs));
}

/** @inline */
function stampOne(sums: Int32Span, point: i32, print: i32): void {
  sums[point] ^= print;
}

/** @inline */
function stampFour(sums: Int32Span, ids: Int32Span, prints: v128): void {
  stampOne(sums, ids[0], i32x4.extract_lane(prints, 0));
  stampOne(sums, ids[1], i32x4.extract_lane(prints, 1));
  stampOne(sums, ids[2], i32x4.extract_lane(prints, 2));
  stampOne(sums, ids[3], i32x4.extract_lane(prints, 3));
}

/** @inline */
function swapped(words: v128, swap: i32): v128 {
  return swap ? i32x4.shuffle(words, words, 0, 1, 3, 2) : words;
}

/** @inline */
export function stampTetrahedron(sums: Int32Span, ids: Int32Span, at: i32): void {
  const keys = keysOf(v128.load(ids.addressOf(at)));
  const prints = mix(i32x4.sub(total(keys), keys));
  const others = v128.xor(next(prints), v128.xor(opposite(prints), opposite(next(prints))));
  stampFour(sums, ids.subarray(at), others);
}

/** @inline */
export function stampHexahedron(sums: Int32Span, ids: Int32Span, at: i32, swap: i32): void {
  const below = keysOf(v128.load(ids.addressOf(at)));
  const above = keysOf(v128.load(ids.addressOf(at), 16));
  const uprights = swapped(i32x4.add(below, above), swap);
  const sides = mix(i32x4.add(uprights, next(uprights)));
  const around = swapped(v128.xor(sides, i32x4.shuffle(sides, sides, 3, 0, 1, 2)), swap);
  stampFour(sums, ids.subarray(at), v128.xor(around, mix(total(below))));
  stampFour(sums, ids.subarray(at + 4), v128.xor(around, mix(total(above))));
}
