// Sorts a mesh's cells into those that a level crosses, those that are kept whole, and the rest.

import type { Floats } from "../../../data/array.ts";
import { formOf, IRREGULAR } from "../../cells/form.kernel.ts";
import { areSound, type ListJob } from "../../cells/sound-cells.kernel.ts";
import type { f64, i32 } from "../../chunks/numbers.ts";
import { DROPPED, KEPT, markPoints, ON } from "../point-sides.kernel.ts";
import { endOfRun } from "./byte-runs.kernel.ts";
import { handOf } from "./hexahedron-form.kernel.ts";

/** Those of one chunk. */
export const CELLS = 4096;
/** So many cells are checked at a time, so that they are read again from the nearest cache. */
const CHECKED = 64;
/** The most corners, and one more than the highest type, of a cell that has a key. */
export const CORNERS = 8;
export const TYPES = 16;
/** Its type. A kernel can import constants only from kernels. */
const HEXAHEDRON = 12;

/**
 * A side for each of four points in a word: `KEPT` where the sign is set, or else `DROPPED`.
 * @range
 */
export function sidesFromSigns(signs: Readonly<Int32Array>, sides: Int32Array, start: i32, end: i32): void {
  for (let at = start; at < end; at++) {
    const four = (signs[at >>> 3] >>> (at << 2)) & 15;
    sides[at] = DROPPED * 0x01010101 - (DROPPED - KEPT) * ((four * 0x00204081) & 0x01010101);
  }
}

export interface SortingJob extends ListJob {
  readonly sides: Readonly<Uint8Array>;
  /** With `isAmong`, zero for each cell that is dropped whichever side it is on. */
  readonly among: Readonly<Uint8Array>;
  readonly isAmong: boolean;
  /** Has bit `u` if a cell is kept whole whose points' sides have the union `u`. */
  readonly wholeUnions: i32;
  /** Gets a one for each point of a whole cell. */
  readonly used: Uint8Array;
  /** That of each cell's sides, or 0. */
  readonly unions: Uint8Array;
  /** A chunk's part starts with its crossed cells. They count from its first. */
  readonly lists: Uint16Array;
  /** For each chunk: its crossed cells, its whole cells, and the corners of those. */
  readonly counts: Int32Array;
}

/** @inline */
function uniteFour(sides: Readonly<Uint8Array>, ids: Readonly<Int32Array>, at: i32): i32 {
  return sides[ids[at]] | sides[ids[at + 1]] | sides[ids[at + 2]] | sides[ids[at + 3]];
}

function uniteCells(
  offsets: Readonly<Int32Array>,
  connectivity: Readonly<Int32Array>,
  sides: Readonly<Uint8Array>,
  unions: Uint8Array,
  first: i32,
  end: i32,
): void {
  for (let cell = first, stop = offsets[first]; cell < end; cell++) {
    const start = stop;
    stop = offsets[cell + 1];
    let union = 0;
    if (stop - start === 8)
      union = uniteFour(sides, connectivity, start) | uniteFour(sides, connectivity, start + 4);
    else if (stop - start === 4) union = uniteFour(sides, connectivity, start);
    else for (let at = start; at < stop; at++) union |= sides[connectivity[at]];
    unions[cell] = union;
  }
}

export function sortBySides(job: SortingJob, chunk: i32): void {
  const { offsets, connectivity, unions, lists, counts, wholeUnions } = job;
  const first = chunk * CELLS;
  const end = first + Math.min(CELLS, job.cells - first);
  for (let cell = first; cell < end; cell += CHECKED) {
    const checked = Math.min(cell + CHECKED, end);
    if (!areSound(offsets, connectivity, job.length, job.points, cell, checked)) {
      job.fault[0] = 1;
      return;
    }
    uniteCells(offsets, connectivity, job.sides, unions, cell, checked);
  }
  if (job.isAmong) for (let cell = first; cell < end; cell++) unions[cell] *= job.among[cell];
  let crossed = 0;
  let whole = 0;
  let corners = 0;
  for (let cell = first; cell < end; ) {
    const stop = endOfRun(unions, cell, end);
    const union = unions[cell];
    if ((wholeUnions >> union) & 1) {
      whole += stop - cell;
      corners += offsets[stop] - offsets[cell];
      markPoints(job.used, connectivity, offsets[cell], offsets[stop]);
    } else if ((union & ~ON) === (KEPT | DROPPED)) {
      for (; cell < stop; cell++) lists[first + crossed++] = cell - first;
    }
    cell = stop;
  }
  counts[3 * chunk] = crossed;
  counts[3 * chunk + 1] = whole;
  counts[3 * chunk + 2] = corners;
}

export interface KeysJob<V extends Floats> {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly types: Readonly<Uint8Array>;
  readonly sides: Readonly<Uint8Array>;
  readonly lists: Readonly<Uint16Array>;
  /** The prefix sums of the counts of a `SortingJob`. */
  readonly starts: Readonly<Int32Array>;
  readonly sizes: Readonly<Uint8Array>;
  readonly frames: Readonly<Uint8Array>;
  readonly xyz: Readonly<V>;
  /** For each crossed cell: its number, its points in `CORNERS` places, and its key. */
  readonly crossed: Int32Array;
  readonly corners: Int32Array;
  readonly keys: Int32Array;
  /** Its one entry is set on meeting a cell that can have no key. */
  readonly stranger: Int32Array;
  /** Its one entry means nothing. */
  readonly fetched: Float64Array;
}

/** A key has each corner's side as a digit in base 3, with 0 for `ON`, then the type, then whether it is mirrored. */
export function keyCrossed<V extends Floats>(job: KeysJob<V>, chunk: i32): void {
  const { offsets, connectivity, types, sides, lists, starts, sizes, frames, xyz, crossed, corners, keys } =
    job;
  const first = chunk * CELLS;
  const from = starts[3 * chunk];
  const to = starts[3 * chunk + 3];
  if (from === to) return;
  // In a loop this short, the processor fetches many cells at once. The sum is stored so that the reads stay.
  let sum = 0;
  for (let at = first; at < first + to - from; at++) sum ^= connectivity[offsets[first + lists[at]]];
  keys[from] = sum;
  for (let at = from; at < to; at++) {
    const cell = first + lists[first + at - from];
    const start = offsets[cell];
    const size = offsets[cell + 1] - start;
    const type = types[cell];
    if (type >= TYPES || sizes[type] !== size) {
      job.stranger[0] = 1;
      return;
    }
    let digits = 0;
    for (let corner = size - 1; corner >= 0; corner--) {
      const point = connectivity[start + corner];
      corners[CORNERS * at + corner] = point;
      digits = 3 * digits + (sides[point] & ~ON);
    }
    crossed[at] = cell;
    keys[at] = 2 * (TYPES * digits + type);
  }
  // The same for the points of hexahedra.
  let fetched: f64 = 0;
  for (let at = from; at < to; at++) {
    if (((keys[at] >> 1) & (TYPES - 1)) !== HEXAHEDRON) continue;
    const own = CORNERS * at;
    fetched +=
      xyz[3 * corners[own]] +
      xyz[3 * corners[own + 2] + 2] +
      (xyz[3 * corners[own + 5] + 2] + xyz[3 * corners[own + 7]]);
  }
  job.fetched[0] = fetched;
  for (let at = from; at < to; at++) {
    const type = (keys[at] >> 1) & (TYPES - 1);
    const hand = type === HEXAHEDRON ? handOf(xyz, corners, CORNERS * at) : 0;
    const form = hand === 0 ? formOf(xyz, corners, CORNERS * at, frames, type) : Number(hand < 0);
    if (form === IRREGULAR) job.stranger[0] = 1;
    else keys[at] |= form;
  }
}

export interface KeyTallyJob {
  readonly keys: Readonly<Int32Array>;
  readonly count: i32;
  /** How often each key occurs. It starts as zeros. */
  readonly tally: Int32Array;
  /** The number of distinct keys, and then those. */
  readonly distinct: Int32Array;
}

/** It has only one chunk. */
export function tallyKeys(job: KeyTallyJob, chunk: i32): void {
  const { keys, count, tally, distinct } = job;
  let found = 0;
  for (let at = chunk; at < count; at++) if (tally[keys[at]]++ === 0) distinct[++found] = keys[at];
  distinct[0] = found;
}
