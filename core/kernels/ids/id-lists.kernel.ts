// The loops of id-lists.ts.
import type { i32 } from "../chunks/numbers.ts";
import { areBelow } from "./id-scans.kernel.ts";

export const CHUNK_IDS = 32_768;
/** Four ones, as a word. Multiplying by it adds up a word's bytes in the highest. */
const ONES = 0x01010101;

export interface MaskJob {
  readonly mask: Readonly<DataView>;
  readonly length: i32;
  /** How many ones each chunk has, and later where its ids start. */
  readonly starts: Int32Array;
  readonly ids: Int32Array;
}

export function countMasked(job: MaskJob, chunk: i32): void {
  const { mask } = job;
  const ones = ONES | 0;
  let count = 0;
  let id = chunk * CHUNK_IDS;
  const end = id + Math.min(CHUNK_IDS, job.length - id);
  for (; id + 4 <= end; id += 4) count += Math.imul(mask.getInt32(id, true) & ones, ones) >>> 24;
  for (; id < end; id++) count += mask.getUint8(id) & 1;
  job.starts[chunk] = count;
}

/** Masks come in long stretches of one value, so it reads four at a time. */
export function listMasked(job: MaskJob, chunk: i32): void {
  const { mask, ids } = job;
  const ones = ONES | 0;
  let found = job.starts[chunk];
  let id = chunk * CHUNK_IDS;
  const end = id + Math.min(CHUNK_IDS, job.length - id);
  for (; id + 4 <= end; id += 4) {
    const word = mask.getInt32(id, true);
    if (word === 0) continue;
    if (word === ones) {
      ids[found] = id;
      ids[found + 1] = id + 1;
      ids[found + 2] = id + 2;
      ids[found + 3] = id + 3;
      found += 4;
      continue;
    }
    for (let byte = 0; byte < 4; byte++) if ((word >> (8 * byte)) & 1) ids[found++] = id + byte;
  }
  for (; id < end; id++) if (mask.getUint8(id) & 1) ids[found++] = id;
}

export interface PlacesJob {
  /** No id comes twice. */
  readonly ids: Readonly<Int32Array>;
  readonly length: i32;
  readonly places: Int32Array;
  readonly count: i32;
}

export function notePlaces(job: PlacesJob, chunk: i32): void {
  const { ids, places, count } = job;
  const start = chunk * CHUNK_IDS;
  const end = start + Math.min(CHUNK_IDS, job.length - start);
  for (let at = start; at < end; at++) {
    const id = ids[at];
    if (id >= 0 && id < count) places[id] = at;
  }
}

export interface UseJob {
  readonly ids: Readonly<Int32Array>;
  readonly length: i32;
  /** Chunks may mark the same point at once, which does no harm. */
  readonly used: Uint8Array;
  readonly count: i32;
  /** Its one entry is set if an id names no point. */
  readonly stray: Uint8Array;
}

export function markUsed(job: UseJob, chunk: i32): void {
  const { ids, used, count, stray } = job;
  let at = chunk * CHUNK_IDS;
  const end = at + Math.min(CHUNK_IDS, job.length - at);
  if (!areBelow(ids, at, end, count)) {
    stray[0] = 1;
    return;
  }
  for (; at + 4 <= end; at += 4) {
    used[ids[at]] = 1;
    used[ids[at + 1]] = 1;
    used[ids[at + 2]] = 1;
    used[ids[at + 3]] = 1;
  }
  for (; at < end; at++) used[ids[at]] = 1;
}

export interface RenumberJob {
  /** They have been checked. */
  readonly ids: Int32Array;
  readonly length: i32;
  readonly places: Readonly<Int32Array>;
}

export function takePlaces(job: RenumberJob, chunk: i32): void {
  const { ids, places } = job;
  let at = chunk * CHUNK_IDS;
  const end = at + Math.min(CHUNK_IDS, job.length - at);
  for (; at + 4 <= end; at += 4) {
    ids[at] = places[ids[at]];
    ids[at + 1] = places[ids[at + 1]];
    ids[at + 2] = places[ids[at + 2]];
    ids[at + 3] = places[ids[at + 3]];
  }
  for (; at < end; at++) ids[at] = places[ids[at]];
}
