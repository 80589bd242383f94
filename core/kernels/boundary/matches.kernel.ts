// Matches faces exactly, in a hash table.
import type { i32 } from "../chunks/numbers.ts";
import { printOf } from "./prints.kernel.ts";

export const CHUNK_FACES = 4096;

export interface MatchJob {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly faces: i32;
  readonly prints: Int32Array;
  /** A power of two of them, all -1. */
  readonly slots: Int32Array;
  readonly slotCount: i32;
  /** All ones. A face that has a match gets a zero. */
  readonly unshared: Uint8Array;
}

function samePoints(
  offsets: Readonly<Int32Array>,
  connectivity: Readonly<Int32Array>,
  a: i32,
  b: i32,
): boolean {
  if (offsets[a + 1] - offsets[a] !== offsets[b + 1] - offsets[b]) return false;
  for (let at = offsets[a]; at < offsets[a + 1]; at++) {
    let other = offsets[b];
    while (other < offsets[b + 1] && connectivity[other] !== connectivity[at]) other++;
    if (other === offsets[b + 1]) return false;
  }
  return true;
}

export function printFaces(job: MatchJob, chunk: i32): void {
  const { offsets, connectivity, prints } = job;
  const end = Math.min(job.faces, (chunk + 1) * CHUNK_FACES);
  for (let face = chunk * CHUNK_FACES; face < end; face++)
    prints[face] = printOf(connectivity, offsets[face], offsets[face + 1]);
}

/** There is one table, so the job is one chunk. */
export function matchFaces(job: MatchJob, chunk: i32): void {
  const { offsets, connectivity, faces, prints, slots, unshared } = job;
  const mask = job.slotCount - 1;
  for (let face = chunk; face < faces; face++) {
    const print = prints[face];
    let slot = print & mask;
    let other = slots[slot];
    while (other >= 0 && !(prints[other] === print && samePoints(offsets, connectivity, other, face))) {
      slot = (slot + 1) & mask;
      other = slots[slot];
    }
    if (other < 0) {
      slots[slot] = face;
    } else {
      unshared[face] = 0;
      unshared[other] = 0;
    }
  }
}
