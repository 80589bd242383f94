// Writes out some cells of a structured grid, a run at a time: a stretch of them that follow one another in a row.
import type { i32 } from "../chunks/numbers.ts";

export const CHUNK_CELLS = 8192;

export interface RunsJob {
  readonly cellIds: Readonly<Int32Array>;
  readonly count: i32;
  readonly cellsX: i32;
  readonly cellsY: i32;
  readonly pointsX: i32;
  readonly pointsY: i32;
  /** How far each of a cell's `size` points lies from its first. */
  readonly corners: Readonly<Int32Array>;
  readonly size: i32;
  readonly type: i32;
  /** Chunks may mark the same point at once, which does no harm. */
  readonly used: Uint8Array;
  readonly places: Readonly<Int32Array>;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
  readonly types: Uint8Array;
}

function firstPointOf(job: RunsJob, cell: i32): i32 {
  const { cellsX, cellsY } = job;
  const row = (cell / cellsX) | 0;
  return cell - row * cellsX + job.pointsX * (row + ((row / cellsY) | 0) * (job.pointsY - cellsY));
}

function runLength(cellIds: Readonly<Int32Array>, at: i32, end: i32, cellsX: i32): i32 {
  const cell = cellIds[at];
  const most = Math.min(cellsX - (cell % cellsX), end - at);
  let length = 1;
  for (; length + 4 <= most; length += 4) {
    const next = at + length;
    const id = cell + length;
    if (cellIds[next] !== id || cellIds[next + 1] !== id + 1) break;
    if (cellIds[next + 2] !== id + 2 || cellIds[next + 3] !== id + 3) break;
  }
  while (length < most && cellIds[at + length] === cell + length) length++;
  return length;
}

export function markRuns(job: RunsJob, chunk: i32): void {
  const { cellIds, cellsX, pointsX, corners, size, used } = job;
  // A bit for each corner that lies first in its row.
  let rows = 0;
  for (let corner = 0; corner < size; corner++) rows |= Number(corners[corner] % pointsX === 0) << corner;
  const end = Math.min(job.count, (chunk + 1) * CHUNK_CELLS);
  for (let at = chunk * CHUNK_CELLS; at < end; ) {
    const length = runLength(cellIds, at, end, cellsX);
    const first = firstPointOf(job, cellIds[at]);
    const points = Math.min(length + 1, pointsX);
    for (let left = rows; left !== 0; left &= left - 1) {
      const start = first + corners[31 - Math.clz32(left & -left)];
      used.fill(1, start, start + points);
    }
    at += length;
  }
}

/**
 * Points in a row keep their order, so each cell of a run is the first one with every id raised by its place.
 * The usual cell has its eight ids spelled out, which keeps them in registers.
 */
function repeatCell(ids: Int32Array, start: i32, size: i32, length: i32): void {
  if (size !== 8) {
    for (let at = start + size; at < start + size * length; at++) ids[at] = ids[at - size] + 1;
    return;
  }
  const p0 = ids[start];
  const p1 = ids[start + 1];
  const p2 = ids[start + 2];
  const p3 = ids[start + 3];
  const p4 = ids[start + 4];
  const p5 = ids[start + 5];
  const p6 = ids[start + 6];
  const p7 = ids[start + 7];
  for (let place = 1, at = start + 8; place < length; place++, at += 8) {
    ids[at] = p0 + place;
    ids[at + 1] = p1 + place;
    ids[at + 2] = p2 + place;
    ids[at + 3] = p3 + place;
    ids[at + 4] = p4 + place;
    ids[at + 5] = p5 + place;
    ids[at + 6] = p6 + place;
    ids[at + 7] = p7 + place;
  }
}

export function writeRuns(job: RunsJob, chunk: i32): void {
  const { cellIds, cellsX, corners, size, places, offsets, connectivity } = job;
  const start = chunk * CHUNK_CELLS;
  const end = Math.min(job.count, start + CHUNK_CELLS);
  for (let at = start; at < end; ) {
    const length = runLength(cellIds, at, end, cellsX);
    const first = firstPointOf(job, cellIds[at]);
    for (let corner = 0; corner < size; corner++)
      connectivity[size * at + corner] = places[first + corners[corner]];
    repeatCell(connectivity, size * at, size, length);
    at += length;
  }
  for (let at = start; at < end; at++) offsets[at + 1] = size * (at + 1);
  job.types.fill(job.type, start, end);
}
