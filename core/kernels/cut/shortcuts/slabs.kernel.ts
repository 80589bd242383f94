// The two passes of layers.ts.
import type { i32 } from "../../chunks/numbers.ts";
import { countBits, lowestBit } from "../bits.kernel.ts";
import {
  BITS,
  CASE_WIDTH,
  CELLS_PER_WORD,
  caseAt,
  closeRows,
  crossedCells,
  firstTurn,
  lastTurn,
  signsFrom,
} from "../sweep.kernel.ts";

export interface LayersJob {
  readonly signs: Readonly<Int32Array>;
  readonly before: i32;
  readonly nx: i32;
  readonly ny: i32;
  readonly dimension: i32;
  readonly table: Readonly<Int32Array>;
  /** The points and the corners that `closeRows` finds in each layer. */
  readonly counts: Int32Array;
}

export function countLayer(job: LayersJob, chunk: i32): void {
  const { signs, before, nx, ny, dimension, table, counts } = job;
  let points = 0;
  let corners = 0;
  for (let j = 0; j < ny; j++) {
    const row = chunk * ny + j;
    const rowC = j > 0 ? row - 1 : row;
    const rowB = chunk > 0 ? row - ny : row;
    const rowA = rowB + rowC - row;
    const hasCells = (j > 0 || dimension < 2) && (chunk > 0 || dimension < 3);
    const last = before === BITS ? nx - 1 : lastTurn(signs, rowA, rowB, rowC, row, nx);
    for (
      let start = before === BITS ? 0 : firstTurn(signs, rowA, rowB, rowC, row);
      start <= last;
      start += CELLS_PER_WORD
    ) {
      const a = signsFrom(signs, before, nx, rowA, start);
      const b = signsFrom(signs, before, nx, rowB, start);
      const c = signsFrom(signs, before, nx, rowC, start);
      const d = signsFrom(signs, before, nx, row, start);
      const crossed = crossedCells(a, b, c, d, nx - start);
      const closed = crossed << 1;
      points +=
        countBits((d ^ (d << 1)) & closed) + countBits((d ^ c) & closed) + countBits((d ^ b) & closed);
      if (!hasCells) continue;
      for (let left = crossed & ~Number(start === 0); left !== 0; left &= left - 1)
        corners += table[caseAt(a, b, c, d, lowestBit(left)) * CASE_WIDTH];
    }
  }
  counts[2 * chunk] = points;
  counts[2 * chunk + 1] = corners;
}

export interface SlabsJob {
  readonly signs: Readonly<Int32Array>;
  readonly before: i32;
  readonly nx: i32;
  readonly ny: i32;
  readonly nz: i32;
  readonly dimension: i32;
  readonly table: Readonly<Int32Array>;
  /** `stride` words for each thread, or for each slab if those are no more. */
  readonly ids: Int32Array;
  readonly stride: i32;
  readonly isBySlab: boolean;
  /** Those of one slab. */
  readonly layers: i32;
  /** The first point and the first corner of each layer, and then their totals. */
  readonly starts: Readonly<Int32Array>;
  readonly ends: Int32Array;
  readonly connectivity: Int32Array;
  readonly sources: Int32Array;
}

export function fillSlab(job: SlabsJob, chunk: i32, thread: i32): void {
  const { signs, before, nx, ny, dimension, table, ids, starts, ends, connectivity, sources } = job;
  const own = job.stride * (job.isBySlab ? chunk : thread);
  const first = chunk * job.layers;
  const end = Math.min(first + job.layers, job.nz);
  // The layer before the slab gets no room, so that only the ids of its points are noted.
  for (let k = Math.max(first - 1, 0); k < end; k++) {
    const pointRoom = k < first ? 0 : starts[2 * end];
    const cornerRoom = k < first ? 0 : starts[2 * end + 1];
    ids[own] = starts[2 * k];
    ids[own + 1] = starts[2 * k + 1];
    closeRows(
      signs,
      before,
      nx,
      ny,
      dimension,
      table,
      ids,
      own,
      ends,
      pointRoom,
      connectivity,
      sources,
      cornerRoom,
      k * ny,
      (k + 1) * ny,
    );
  }
}
