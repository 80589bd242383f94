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

/** It has no branch, since a field crosses its thresholds in no order that a processor could predict. */
export function findSides<V extends Floats>(job: SidesJob<V>, chunk: i32): void {
  const { values, low, high, bits } = job;
  const start = chunk * CHUNK_VALUES;
  const end = start + Math.min(CHUNK_VALUES, job.length - start);
  for (let at = start; at < end; at++) {
    const value = values[at];
    bits[at] = 1 << (Number(value >= low) + 2 * Number(value <= high));
  }
}
