// The kernels of scans.ts.
import type { Floats } from "../../../data/array.ts";
import { findExtremes } from "../../arrays/extremes.kernel.ts";
import type { f64, i32 } from "../../chunks/numbers.ts";
import { markWords } from "../../simd/words.kernel.ts";
import { endOfRun } from "./byte-runs.kernel.ts";

/** The values of one chunk. It is a multiple of 32, so no two chunks share a word of signs. */
export const SCANNED = 32_768;

export interface MarksJob<V extends Floats> {
  readonly values: Readonly<V>;
  readonly length: i32;
  readonly level: f64;
  /** They start as zeros. */
  readonly words: Int32Array;
}

export function markChunk<V extends Floats>(job: MarksJob<V>, chunk: i32): void {
  const { values, length, level, words } = job;
  const start = chunk * SCANNED;
  markWords(values, level, words, start, start + Math.min(SCANNED, length - start));
}

export interface ExtremesJob<V extends Floats> {
  readonly values: Readonly<V>;
  readonly length: i32;
  /** For each chunk, the three numbers of `findExtremes`. */
  readonly found: Float64Array;
}

export function extremesOfChunk<V extends Floats>(job: ExtremesJob<V>, chunk: i32): void {
  const start = chunk * SCANNED;
  findExtremes(job.values, start, start + Math.min(SCANNED, job.length - start), job.found, 3 * chunk);
}

/** @range */
export function multiples(step: i32, target: Int32Array, start: i32, end: i32): void {
  for (let at = start; at < end; at++) target[at] = at * step;
}

/**
 * Sets the entry of `seen` for each byte that occurs. Threads share those few lines of the cache, so it writes only once.
 * @range
 */
export function noteBytes(bytes: Readonly<Uint8Array>, seen: Uint8Array, start: i32, end: i32): void {
  for (let at = start; at < end; at = endOfRun(bytes, at, end))
    if (seen[bytes[at]] === 0) seen[bytes[at]] = 1;
}
