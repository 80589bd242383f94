// The loops of point-bits.ts.
import type { i32 } from "../chunks/numbers.ts";
import { lookUpBits, uniteRow } from "./bit-rows.kernel.ts";
import { areSound, type ListJob } from "./sound-cells.kernel.ts";

export const CHUNK_LISTED = 4096;
export const CHUNK_BYTES = 65_536;

export interface ListedBitsJob extends ListJob {
  readonly bits: Readonly<Uint8Array>;
  readonly unions: Uint8Array;
}

export function uniteListed(job: ListedBitsJob, chunk: i32): void {
  const { offsets, connectivity, bits, unions } = job;
  const first = chunk * CHUNK_LISTED;
  const end = Math.min(job.cells, first + CHUNK_LISTED);
  if (!areSound(offsets, connectivity, job.length, job.points, first, end)) {
    job.fault[0] = 1;
    return;
  }
  for (let cell = first, at = offsets[first]; cell < end; cell++) {
    let union = 0;
    const stop = offsets[cell + 1];
    if (stop - at === 8) {
      const below =
        bits[connectivity[at]] |
        bits[connectivity[at + 1]] |
        bits[connectivity[at + 2]] |
        bits[connectivity[at + 3]];
      const above =
        bits[connectivity[at + 4]] |
        bits[connectivity[at + 5]] |
        bits[connectivity[at + 6]] |
        bits[connectivity[at + 7]];
      unions[cell] = below | above;
      at = stop;
      continue;
    }
    for (; at + 4 <= stop; at += 4) {
      union |= bits[connectivity[at]] | bits[connectivity[at + 1]];
      union |= bits[connectivity[at + 2]] | bits[connectivity[at + 3]];
    }
    for (; at < stop; at++) union |= bits[connectivity[at]];
    unions[cell] = union;
  }
}

export interface GridBitsJob {
  readonly bits: Readonly<DataView>;
  /** The points along each axis. */
  readonly nx: i32;
  readonly ny: i32;
  readonly nz: i32;
  readonly chunkRows: i32;
  readonly unions: DataView;
}

export function uniteStructured(job: GridBitsJob, chunk: i32): void {
  const { bits, nx, ny, nz, chunkRows, unions } = job;
  const cellsX = Math.max(1, nx - 1);
  const cellsY = Math.max(1, ny - 1);
  const end = Math.min(cellsY * Math.max(1, nz - 1), (chunk + 1) * chunkRows);
  for (let row = chunk * chunkRows; row < end; row++) {
    const from = nx * (row + ((row / cellsY) | 0) * (ny - cellsY));
    uniteRow(bits, from, nx > 1 ? 1 : 0, ny > 1 ? nx : 0, nz > 1 ? nx * ny : 0, unions, row * cellsX, cellsX);
  }
}

export interface LookUpJob {
  readonly bits: Uint8Array;
  readonly length: i32;
  readonly table: i32;
}

export function lookUp(job: LookUpJob, chunk: i32): void {
  const start = chunk * CHUNK_BYTES;
  lookUpBits(job.bits, start, start + Math.min(CHUNK_BYTES, job.length - start), job.table);
}
