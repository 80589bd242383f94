// Adds one sample to running statistics. `share` is its part of the weight so far, and `gain` is that times the weight
// of the samples before it.
import type { Floats } from "../../../data/array.ts";
import type { f64, i32 } from "../../../kernels/chunks/numbers.ts";
import { foldExtremes, foldMoments } from "./runs.kernel.ts";

/** Short blocks keep all arrays streaming from memory at once. */
const BLOCK = 128;

/**
 * Adds the first `count` of four samples in turn, while the sums are in the cache. `factors` has the share and the gain
 * of each. `moments` is 0 for none, 1 for the means, and 2 for the squares too. Arrays that are not wanted may be empty.
 * @range
 */
export function foldSamples<V extends Floats>(
  count: i32,
  first: Readonly<V>,
  second: Readonly<V>,
  third: Readonly<V>,
  fourth: Readonly<V>,
  factors: Readonly<Float64Array>,
  moments: i32,
  means: Float64Array,
  squares: Float64Array,
  hasExtremes: boolean,
  lows: V,
  highs: V,
  start: i32,
  end: i32,
): void {
  for (let from = start; from < end; from += BLOCK) {
    const to = Math.min(end, from + BLOCK);
    if (hasExtremes) foldExtremes(count, first, second, third, fourth, lows, highs, from, to);
    if (moments > 0)
      foldMoments(count, first, second, third, fourth, factors, means, moments === 2, squares, from, to);
  }
}

/**
 * Notes the time where a value passes its record: upwards for a `sign` of 1, and downwards for -1.
 * @range
 */
export function noteRecords<V extends Floats>(
  values: Readonly<V>,
  records: Readonly<V>,
  sign: f64,
  time: f64,
  times: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at++) if (sign * values[at] > sign * records[at]) times[at] = time;
}

/**
 * Adds to each tuple's products, before the means take the sample. `pairs` has a component of each array for each.
 * @range
 */
export function foldProducts<A extends Floats, B extends Floats>(
  first: Readonly<A>,
  firstMeans: Readonly<Float64Array>,
  firstWidth: i32,
  second: Readonly<B>,
  secondMeans: Readonly<Float64Array>,
  secondWidth: i32,
  pairs: Readonly<Int32Array>,
  width: i32,
  gain: f64,
  products: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let pair = 0; pair < width; pair++) {
    let a = start * firstWidth + pairs[2 * pair];
    let b = start * secondWidth + pairs[2 * pair + 1];
    for (let to = start * width + pair; to < end * width; to += width) {
      products[to] += gain * (first[a] - firstMeans[a]) * (second[b] - secondMeans[b]);
      a += firstWidth;
      b += secondWidth;
    }
  }
}
