import type { i32 } from "../chunks/numbers.ts";

/** The points are divided into at most this many runs of consecutive ids. */
export const RUNS = 4096;
export const WORDS_OF_RUNS = 128;

export interface ReachJob {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly cells: i32;
  readonly length: i32;
  readonly chunkCells: i32;
  /** A point's run is its id, shifted by this. */
  readonly shift: i32;
  /** Scratch: `RUNS` for each thread. */
  readonly marks: Uint8Array;
  /** For each chunk, a bit for each run in which its cells have a point. */
  readonly reached: Int32Array;
}

export function findReach(job: ReachJob, chunk: i32, thread: i32): void {
  const { offsets, connectivity, chunkCells, shift, marks, reached } = job;
  const own = thread * RUNS;
  const mask = RUNS - 1;
  const end = Math.min(job.length, offsets[Math.min(job.cells, (chunk + 1) * chunkCells)]);
  marks.fill(0, own, own + RUNS);
  let at = Math.max(0, offsets[chunk * chunkCells]);
  for (; at < end && end - at >= 4; at += 4) {
    marks[own + ((connectivity[at] >> shift) & mask)] = 1;
    marks[own + ((connectivity[at + 1] >> shift) & mask)] = 1;
    marks[own + ((connectivity[at + 2] >> shift) & mask)] = 1;
    marks[own + ((connectivity[at + 3] >> shift) & mask)] = 1;
  }
  for (; at < end; at++) marks[own + ((connectivity[at] >> shift) & mask)] = 1;
  for (let word = 0; word < WORDS_OF_RUNS; word++) {
    let bits = 0;
    for (let bit = 0; bit < 32; bit++) bits |= marks[own + 32 * word + bit] << bit;
    reached[chunk * WORDS_OF_RUNS + word] = bits;
  }
}
