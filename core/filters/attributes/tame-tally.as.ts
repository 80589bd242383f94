// The twin of tame-tally.kernel.ts, in AssemblyScript. A division decides a value's bin, but is slow. So this takes
// each place by a product, as a whole number of 22 bits, and divides only for those that come out near an edge.

/** Adding this leaves a number below 2^22 in the low bits of a single, rounded to a whole one. */
const SINGLE_ROUNDER: f64 = 8388608.0;
const DOUBLE_ROUNDER: f64 = 4503599627370496.0;
/** The three roundings of a single's product move it by less than 1, and the two of the sum by 1 more. */
const MARGIN = 4;
/** With more, too many places are near an edge. */
const MOST_BINS = 4095;

/** @inline */
function bump(counter: usize): void {
  store<i32>(counter, load<i32>(counter) + 1);
}

/** @inline */
function bumpFour(addresses: v128): void {
  bump(i32x4.extract_lane(addresses, 0));
  bump(i32x4.extract_lane(addresses, 1));
  bump(i32x4.extract_lane(addresses, 2));
  bump(i32x4.extract_lane(addresses, 3));
}

function tallyByDivision<V>(
  values: V,
  start: i32,
  end: i32,
  first: f64,
  width: f64,
  counters: Int32Span,
): void {
  for (let at = start; at < end; at++) counters[4 * i32((values[at] - first) / width) + (at & 3)]++;
}

export function tallyTame<V>(
  values: V,
  start: i32,
  end: i32,
  first: f64,
  width: f64,
  bins: i32,
  counters: Int32Span,
): i32 {
  const isSingle = values.BYTES_PER_ELEMENT === 4;
  const fractionBits = clz(bins) - 10;
  const scale = f64(1 << fractionBits) / width;
  const origin: f64 = isSingle ? f64(f32(first)) : first;
  const offset = (origin - first) * scale;
  const isInRange = scale > 1e-30 && scale < 1e30 && abs(offset) <= f64(1 << (fractionBits - 1));
  if (bins > MOST_BINS || !isInRange) {
    tallyByDivision(values, start, end, first, width, counters);
    return end;
  }
  const origins = isSingle ? f32x4.splat(f32(origin)) : f64x2.splat(origin);
  const scales = isSingle ? f32x4.splat(f32(scale)) : f64x2.splat(scale);
  // A place is raised by the margin, so it is near an edge if its fraction is below twice that.
  const rounders = isSingle
    ? f32x4.splat(f32(1.5 * SINGLE_ROUNDER + MARGIN + offset))
    : f64x2.splat(DOUBLE_ROUNDER + MARGIN);
  const fractions = i32x4.splat(((1 << fractionBits) - 1) & -(2 * MARGIN));
  const wholes = i32x4.splat((1 << 22) - (1 << fractionBits));
  const firstBin = i32x4.add(i32x4.splat(i32(counters.addressOf(0))), i32x4(0, 4, 8, 12));
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const from = values.addressOf(at);
    const a = isSingle
      ? singlePlaces(from, origins, scales, rounders)
      : doublePlaces(from, origins, scales, rounders);
    const b = isSingle
      ? singlePlaces(from + 16, origins, scales, rounders)
      : doublePlaces(from + 32, origins, scales, rounders);
    if (i32x4.all_true(i32x4.min_u(v128.and(a, fractions), v128.and(b, fractions)))) {
      bumpFour(i32x4.add(firstBin, i32x4.shr_u(v128.and(a, wholes), fractionBits - 4)));
      bumpFour(i32x4.add(firstBin, i32x4.shr_u(v128.and(b, wholes), fractionBits - 4)));
    } else {
      tallyByDivision(values, at, at + 8, first, width, counters);
    }
  }
  return at;
}

/** @inline */
function singlePlaces(from: usize, origins: v128, scales: v128, rounders: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.sub(v128.load(from), origins), scales), rounders);
}

/** @inline */
function doublePlaces(from: usize, origins: v128, scales: v128, rounders: v128): v128 {
  const low = f64x2.add(f64x2.mul(f64x2.sub(v128.load(from), origins), scales), rounders);
  const high = f64x2.add(f64x2.mul(f64x2.sub(v128.load(from, 16), origins), scales), rounders);
  return i32x4.shuffle(low, high, 0, 2, 4, 6);
}
