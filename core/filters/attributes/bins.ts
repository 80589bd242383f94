// The two passes of a histogram over blocks of values. Both leave out `NaN` and infinities, and both take four
// values at a time, which nearly halves their cost.
import type { Floats } from "../../data/array.ts";

/** The least and the greatest of the values so far. */
export class Range {
  least = Infinity;
  greatest = -Infinity;
  allFinite = true;

  #addEach(values: Floats, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      if (!Number.isFinite(values[at])) {
        this.allFinite = false;
        continue;
      }
      if (values[at] < this.least) this.least = values[at];
      if (values[at] > this.greatest) this.greatest = values[at];
    }
  }

  add(values: Floats): void {
    const whole = values.length & ~3;
    let { least, greatest } = this;
    for (let at = 0; at < whole; at += 4) {
      const a = values[at];
      const b = values[at + 1];
      const c = values[at + 2];
      const d = values[at + 3];
      const above = a >= least && b >= least && c >= least && d >= least;
      if (above && a <= greatest && b <= greatest && c <= greatest && d <= greatest) continue;
      this.#addEach(values, at, at + 4);
      ({ least, greatest } = this);
    }
    this.#addEach(values, whole, values.length);
  }
}

/** `count` bins of one `width`, the first from `start` on. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

/** A value beyond either end goes to the bin at that end. One that is not finite has none, and gets -1. */
export function binOf(value: number, { start, width, count }: Bins): number {
  const place = (value - start) / width;
  if (place >= 0 && place < count) return place | 0;
  return !Number.isFinite(value) ? -1 : place < 0 ? 0 : count - 1;
}

/** Neighbours often share a bin, so each bin has four counters: an addition need not wait for the one before. */
export class Tally {
  readonly #bins: Bins;
  /** One more bin takes the values on the upper edge of the last. */
  readonly #counters: Uint32Array;

  constructor(bins: Bins) {
    this.#bins = bins;
    this.#counters = new Uint32Array(4 * (bins.count + 1));
  }

  add(values: Floats): void {
    const counters = this.#counters;
    for (let at = 0; at < values.length; at++) {
      const bin = binOf(values[at], this.#bins);
      if (bin >= 0) counters[4 * bin + (at & 3)]++;
    }
  }

  /** Only for values that are known to lie in the bins. */
  addUnchecked(values: Floats): void {
    const counters = this.#counters;
    const { start, width } = this.#bins;
    const whole = values.length & ~3;
    for (let at = 0; at < whole; at += 4) {
      counters[((values[at] - start) / width) << 2]++;
      counters[(((values[at + 1] - start) / width) << 2) | 1]++;
      counters[(((values[at + 2] - start) / width) << 2) | 2]++;
      counters[(((values[at + 3] - start) / width) << 2) | 3]++;
    }
    if (whole < values.length) this.add(values.subarray(whole));
  }

  counts(): Float64Array {
    const counts = new Float64Array(this.#bins.count);
    for (const [at, count] of this.#counters.entries()) counts[Math.min(at >> 2, counts.length - 1)] += count;
    return counts;
  }
}
