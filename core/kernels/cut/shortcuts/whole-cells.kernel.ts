// Copies the cells that a clip keeps whole.
import type { i32 } from "../../chunks/numbers.ts";
import { endOfRun } from "./byte-runs.kernel.ts";
import { CELLS } from "./sorted-cells.kernel.ts";

export interface WholesJob {
  /** The input, whose cells `sortBySides` has checked, and what that found. */
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly types: Readonly<Uint8Array>;
  readonly cells: i32;
  readonly unions: Readonly<Uint8Array>;
  readonly wholeUnions: i32;
  readonly starts: Readonly<Int32Array>;
  /** The new type for each type. One that changes has its corners in the order of pixels and voxels. */
  readonly renamed: Readonly<Uint8Array>;
  /** The new number of each point that is kept. */
  readonly numbers: Readonly<Int32Array>;
  readonly newOffsets: Int32Array;
  readonly newConnectivity: Int32Array;
  readonly newTypes: Uint8Array;
  readonly sources: Int32Array;
}

/** With `swap`, the last two of each four change places. */
function renumber(
  source: Readonly<Int32Array>,
  start: i32,
  end: i32,
  numbers: Readonly<Int32Array>,
  target: Int32Array,
  first: i32,
  swap: i32,
): void {
  let at = start;
  let to = first;
  for (; at + 4 <= end; at += 4, to += 4) {
    const third = numbers[source[at + 2]];
    const fourth = numbers[source[at + 3]];
    target[to] = numbers[source[at]];
    target[to + 1] = numbers[source[at + 1]];
    target[to + 2] = swap ? fourth : third;
    target[to + 3] = swap ? third : fourth;
  }
  for (; at < end; at++) target[to++] = numbers[source[at]];
}

/** Takes the cells a run at a time: a stretch of them with one union and one type. */
export function copyWholes(job: WholesJob, chunk: i32): void {
  const { offsets, types, unions, starts, newOffsets, sources } = job;
  const first = chunk * CELLS;
  const end = first + Math.min(CELLS, job.cells - first);
  let made = starts[3 * chunk + 1];
  let to = starts[3 * chunk + 2];
  for (let cell = first; cell < end; ) {
    const last = endOfRun(unions, cell, end);
    if (((job.wholeUnions >> unions[cell]) & 1) === 0) cell = last;
    while (cell < last) {
      const stop = endOfRun(types, cell, last);
      const type = job.renamed[types[cell]];
      const shift = to - offsets[cell];
      renumber(
        job.connectivity,
        offsets[cell],
        offsets[stop],
        job.numbers,
        job.newConnectivity,
        to,
        Number(type !== types[cell]),
      );
      to = offsets[stop] + shift;
      for (; cell < stop; cell++, made++) {
        newOffsets[made] = offsets[cell] + shift;
        job.newTypes[made] = type;
        sources[made] = cell;
      }
    }
  }
}
