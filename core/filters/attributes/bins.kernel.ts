// The two passes of a histogram. Both leave out `NaN` and infinities.

import type { Floats } from "../../data/array.ts";
import { findExtremes } from "../../kernels/arrays/extremes.kernel.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { tallyTame } from "./tame-tally.kernel.ts";

export const CHUNK_VALUES = 65_536;

export interface RangeJob<V extends Floats> {
  readonly values: Readonly<V>;
  readonly length: i32;
  /** Three for each chunk: its least and greatest finite value, and 1 if it has no other. */
  readonly found: Float64Array;
}

export function measureRange<V extends Floats>(job: RangeJob<V>, chunk: i32): void {
  const { values, length, found } = job;
  const start = chunk * CHUNK_VALUES;
  const end = start + Math.min(CHUNK_VALUES, length - start);
  findExtremes(values, start, end, found, 3 * chunk);
  if (found[3 * chunk + 2] === 1) return;
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  for (let at = start; at < end; at++) {
    if (!Number.isFinite(values[at])) continue;
    least = Math.min(least, values[at]);
    greatest = Math.max(greatest, values[at]);
  }
  found[3 * chunk] = least;
  found[3 * chunk + 1] = greatest;
}

/** A value beyond either end goes to the bin at that end. One that is not finite has none, and gets -1. */
export function binOf(value: f64, first: f64, width: f64, bins: i32): i32 {
  const place = (value - first) / width;
  if (place >= 0 && place < bins) return place | 0;
  if (!Number.isFinite(value)) return -1;
  return place < 0 ? 0 : bins - 1;
}

export interface TallyJob<V extends Floats> {
  readonly values: Readonly<V>;
  readonly length: i32;
  /** Where the first bin starts. */
  readonly first: f64;
  readonly width: f64;
  readonly bins: i32;
  /** All values are known to lie in the bins, or on the upper edge of the last. */
  readonly isTame: boolean;
  /**
   * For each thread, `stride` counters: four for each bin, and for one more that takes the upper edge. Neighbours often
   * share a bin, and with four an addition need not wait for the one before.
   */
  readonly counters: Int32Array;
  readonly stride: i32;
}

export function tallyValues<V extends Floats>(job: TallyJob<V>, chunk: i32, thread: i32): void {
  const { values, length, first, width, bins } = job;
  const counters = job.counters.subarray(thread * job.stride);
  let at = chunk * CHUNK_VALUES;
  const end = at + Math.min(CHUNK_VALUES, length - at);
  if (job.isTame) at = tallyTame(values, at, end, first, width, bins, counters);
  for (; at < end; at++) {
    const bin = binOf(values[at], first, width, bins);
    if (bin >= 0) counters[4 * bin + (at & 3)]++;
  }
}
