// The loops that every sample takes. Each adds the first `count` of four samples in turn, while the sums are at hand.
// runs.as.ts does the same by SIMD.
import type { Floats } from "../../../data/array.ts";
import type { i32 } from "../../../kernels/chunks/numbers.ts";

/**
 * Welford's update, with the weights of West, "Updating Mean and Variance Estimates: An Improved Method" (1979).
 * `factors` has the share and the gain of each sample.
 */
export function foldMoments<V extends Floats>(
  count: i32,
  first: Readonly<V>,
  second: Readonly<V>,
  third: Readonly<V>,
  fourth: Readonly<V>,
  factors: Readonly<Float64Array>,
  means: Float64Array,
  hasSquares: boolean,
  squares: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let sample = 0; sample < count; sample++) {
    const values = sample === 0 ? first : sample === 1 ? second : sample === 2 ? third : fourth;
    const share = factors[2 * sample];
    const gain = factors[2 * sample + 1];
    for (let at = start; at < end; at++) {
      const change = values[at] - means[at];
      means[at] += share * change;
      if (hasSquares) squares[at] += gain * change * change;
    }
  }
}

/** A `NaN` stays. */
export function foldExtremes<V extends Floats>(
  count: i32,
  first: Readonly<V>,
  second: Readonly<V>,
  third: Readonly<V>,
  fourth: Readonly<V>,
  lows: V,
  highs: V,
  start: i32,
  end: i32,
): void {
  for (let sample = 0; sample < count; sample++) {
    const values = sample === 0 ? first : sample === 1 ? second : sample === 2 ? third : fourth;
    for (let at = start; at < end; at++) {
      const value = values[at];
      if (value >= lows[at] && value <= highs[at]) continue;
      if (value < lows[at] || Number.isNaN(value)) lows[at] = value;
      if (value > highs[at] || Number.isNaN(value)) highs[at] = value;
    }
  }
}
