// Copies some cells of a list.
import type { f64, i32 } from "../chunks/numbers.ts";

export const CHUNK_PICKED = 4096;

export interface PickJob {
  readonly starts: Readonly<Int32Array>;
  readonly source: Readonly<Int32Array>;
  /** That of `source`. */
  readonly length: i32;
  readonly ids: Readonly<Int32Array>;
  readonly count: i32;
  /** How many ids each chunk's cells have, or -1 if one lies outside the source. Later, where those ids go. */
  readonly totals: Int32Array;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
}

export function measurePicked(job: PickJob, chunk: i32): void {
  const { starts, length, ids } = job;
  const end = Math.min(job.count, (chunk + 1) * CHUNK_PICKED);
  let total: f64 = 0;
  for (let at = chunk * CHUNK_PICKED; at < end; at++) {
    const start = starts[ids[at]];
    const stop = starts[ids[at] + 1];
    if (start < 0 || stop < start || stop > length) total = Infinity;
    else total += stop - start;
  }
  job.totals[chunk] = total <= 0x7fffffff ? total | 0 : -1;
}

export function copyPicked(job: PickJob, chunk: i32): void {
  const { starts, source, ids, offsets, connectivity } = job;
  const end = Math.min(job.count, (chunk + 1) * CHUNK_PICKED);
  for (let at = chunk * CHUNK_PICKED, to = job.totals[chunk]; at < end; at++) {
    // Cells that follow one another are one stretch.
    const first = ids[at];
    let from = starts[first];
    let stop = starts[first + 1];
    offsets[at + 1] = to + (stop - from);
    for (let next = first + 1; at + 1 < end && ids[at + 1] === next; next++) {
      stop = starts[next + 1];
      at++;
      offsets[at + 1] = to + (stop - from);
    }
    for (; from + 4 <= stop; from += 4, to += 4) {
      connectivity[to] = source[from];
      connectivity[to + 1] = source[from + 1];
      connectivity[to + 2] = source[from + 2];
      connectivity[to + 3] = source[from + 3];
    }
    for (; from < stop; from++) connectivity[to++] = source[from];
  }
}
