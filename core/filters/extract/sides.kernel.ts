// Where values lie beside a range.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";

export const CHUNK_VALUES = 65_536;

// `NaN` is neither at least nor at most anything, and gets the lowest bit.
export const ABOVE = 2;
export const BELOW = 4;
export const WITHIN = 8;

export interface SidesJob<V extends Floats> {
  readonly values: Readonly<V>;
  readonly length: i32;
  readonly low: f64;
  readonly high: f64;
  readonly bits: Uint8Array;
}

/**
 * It has no branch, since a field crosses its thresholds in no order that a processor could predict.
 * @inline
 */
function sideOf(value: f64, low: f64, high: f64): i32 {
  return 1 << (Number(value >= low) | (Number(value <= high) << 1));
}

export function findSides<V extends Floats>(job: SidesJob<V>, chunk: i32): void {
  const { values, low, high, bits } = job;
  const start = chunk * CHUNK_VALUES;
  const end = start + Math.min(CHUNK_VALUES, job.length - start);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    bits[at] = sideOf(values[at], low, high);
    bits[at + 1] = sideOf(values[at + 1], low, high);
    bits[at + 2] = sideOf(values[at + 2], low, high);
    bits[at + 3] = sideOf(values[at + 3], low, high);
  }
  for (; at < end; at++) bits[at] = sideOf(values[at], low, high);
}
