// The twin of runs.kernel.ts, in AssemblyScript. The sums stay in registers for all the samples.
import { loadPair, storePair } from "../../../kernels/arrays/pairs";

/** @inline */
function pick<V>(sample: i32, first: V, second: V, third: V, fourth: V): V {
  return sample === 0 ? first : sample === 1 ? second : sample === 2 ? third : fourth;
}

/** @inline */
function plus(sums: v128, factors: v128, changes: v128): v128 {
  return f64x2.add(sums, f64x2.mul(factors, changes));
}

export function foldMoments<V>(
  count: i32,
  first: V,
  second: V,
  third: V,
  fourth: V,
  factors: Float64Span,
  means: Float64Span,
  hasSquares: bool,
  squares: Float64Span,
  start: i32,
  end: i32,
): void {
  const spreads = hasSquares ? squares : means;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const m = means.subarray(at);
    const s = spreads.subarray(at);
    let m0 = loadPair(m, 0);
    let m1 = loadPair(m, 2);
    let m2 = loadPair(m, 4);
    let m3 = loadPair(m, 6);
    let s0 = loadPair(s, 0);
    let s1 = loadPair(s, 2);
    let s2 = loadPair(s, 4);
    let s3 = loadPair(s, 6);
    for (let sample = 0; sample < count; sample++) {
      const values = pick(sample, first, second, third, fourth).subarray(at);
      const shares = v128.load64_splat(factors.addressOf(2 * sample));
      const gains = v128.load64_splat(factors.addressOf(2 * sample), 8);
      let change = f64x2.sub(loadPair(values, 0), m0);
      m0 = plus(m0, shares, change);
      s0 = plus(s0, f64x2.mul(gains, change), change);
      change = f64x2.sub(loadPair(values, 2), m1);
      m1 = plus(m1, shares, change);
      s1 = plus(s1, f64x2.mul(gains, change), change);
      change = f64x2.sub(loadPair(values, 4), m2);
      m2 = plus(m2, shares, change);
      s2 = plus(s2, f64x2.mul(gains, change), change);
      change = f64x2.sub(loadPair(values, 6), m3);
      m3 = plus(m3, shares, change);
      s3 = plus(s3, f64x2.mul(gains, change), change);
    }
    // Without squares, these go to the means, which are written over them.
    storePair(s, 0, s0);
    storePair(s, 2, s1);
    storePair(s, 4, s2);
    storePair(s, 6, s3);
    storePair(m, 0, m0);
    storePair(m, 2, m1);
    storePair(m, 4, m2);
    storePair(m, 6, m3);
  }
  for (; at < end; at++) {
    for (let sample = 0; sample < count; sample++) {
      const change = pick(sample, first, second, third, fourth)[at] - means[at];
      means[at] += factors[2 * sample] * change;
      if (hasSquares) squares[at] += factors[2 * sample + 1] * change * change;
    }
  }
}

function foldEach<V>(values: V, lows: V, highs: V, start: i32, end: i32): void {
  for (let at = start; at < end; at++) {
    const value = values[at];
    if (value < lows[at] || F64.isNaN(value)) lows[at] = value;
    if (value > highs[at] || F64.isNaN(value)) highs[at] = value;
  }
}

/** @inline */
function lesser<V>(like: V, a: v128, b: v128): v128 {
  return like.BYTES_PER_ELEMENT === 4 ? f32x4.pmin(a, b) : f64x2.pmin(a, b);
}

/** @inline */
function greater<V>(like: V, a: v128, b: v128): v128 {
  return like.BYTES_PER_ELEMENT === 4 ? f32x4.pmax(a, b) : f64x2.pmax(a, b);
}

/** @inline */
function nans<V>(like: V, a: v128): v128 {
  return like.BYTES_PER_ELEMENT === 4 ? f32x4.ne(a, a) : f64x2.ne(a, a);
}

export function foldExtremes<V>(
  count: i32,
  first: V,
  second: V,
  third: V,
  fourth: V,
  lows: V,
  highs: V,
  start: i32,
  end: i32,
): void {
  // A sample that is taken twice changes nothing.
  const b = count > 1 ? second : first;
  const c = count > 2 ? third : first;
  const d = count > 3 ? fourth : first;
  const lanes = 16 / lows.BYTES_PER_ELEMENT;
  let at = start;
  for (; at + lanes <= end; at += lanes) {
    const va = v128.load(first.addressOf(at));
    const vb = v128.load(b.addressOf(at));
    const vc = v128.load(c.addressOf(at));
    const vd = v128.load(d.addressOf(at));
    const low = v128.load(lows.addressOf(at));
    const high = v128.load(highs.addressOf(at));
    // A lane of ones is a NaN.
    const spoiled = v128.or(v128.or(nans(lows, va), nans(lows, vb)), v128.or(nans(lows, vc), nans(lows, vd)));
    const least = v128.or(
      spoiled,
      lesser(lows, low, lesser(lows, lesser(lows, va, vb), lesser(lows, vc, vd))),
    );
    const most = v128.or(
      spoiled,
      greater(lows, high, greater(lows, greater(lows, va, vb), greater(lows, vc, vd))),
    );
    // Most samples set no record, and memory that is not written need not be written back.
    if (!v128.any_true(v128.or(v128.xor(least, low), v128.xor(most, high)))) continue;
    v128.store(lows.addressOf(at), least);
    v128.store(highs.addressOf(at), most);
  }
  for (let sample = 0; sample < count; sample++)
    foldEach(pick(sample, first, second, third, fourth), lows, highs, at, end);
}
