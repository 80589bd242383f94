// The two passes of a histogram over a block of values. Both leave out `NaN` and infinities.
import type { Floats } from "../../data/array.ts";

/** Widens `range`, which is the least and the greatest value so far. */
export function widenRange(range: Float64Array, values: Floats): void {
  let least = range[0];
  let greatest = range[1];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < least && value > -Infinity) least = value;
    if (value > greatest && value < Infinity) greatest = value;
  }
  range[0] = least;
  range[1] = greatest;
}

/** `count` bins of one `width`, the first from `start` on. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

/** A value beyond either end goes to the bin at that end. One that is not finite gets `count`, which is no bin. */
export function binOf(value: number, start: number, width: number, count: number): number {
  const place = (value - start) / width;
  if (place >= 0 && place < count) return place | 0;
  return !Number.isFinite(value) ? count : place < 0 ? 0 : count - 1;
}

/** `tallies` has an entry more than there are bins. */
export function tally(tallies: Float64Array, values: Floats, { start, width, count }: Bins): void {
  for (let at = 0; at < values.length; at++) tallies[binOf(values[at], start, width, count)]++;
}
