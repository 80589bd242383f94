// The two passes of layers.ts.
import type { i32 } from "../../chunks/numbers.ts";
import { countBits, lowestBit, quotient } from "../bits.kernel.ts";
import {
  BITS,
  CASE_WIDTH,
  CASES,
  CELLS_PER_WORD,
  caseAt,
  closeEdge,
  closeRows,
  crossedCells,
  firstTurn,
  lastTurn,
  SLOTS,
  signsFrom,
} from "../sweep.kernel.ts";

export interface LayersJob {
  readonly signs: Readonly<Int32Array>;
  readonly before: i32;
  readonly nx: i32;
  readonly ny: i32;
  readonly dimension: i32;
  readonly table: Readonly<Int32Array>;
  /** For each layer: the points and the corners that `closeRows` finds in it, and the points that close anything. */
  readonly counts: Int32Array;
  /**
   * Each layer has `room` entries for those points, and one that has more is not listed. An entry is the point's place in
   * its layer times 256 plus its case, and then its cell or -1.
   */
  readonly lists: Int32Array;
  readonly room: i32;
}

/** @inline */
function listRows(job: LayersJob, k: i32, before: i32): void {
  const { signs, nx, ny, dimension, table, counts, lists, room } = job;
  let points = 0;
  let corners = 0;
  let listed = 0;
  for (let j = 0; j < ny; j++) {
    const row = k * ny + j;
    const rowC = j > 0 ? row - 1 : row;
    const rowB = k > 0 ? row - ny : row;
    const rowA = rowB + rowC - row;
    const hasCells = (j > 0 || dimension < 2) && (k > 0 || dimension < 3);
    const cellBefore = (nx - 1) * (rowA - Math.max(k - 1, 0)) - 1;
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
      let left = crossedCells(a, b, c, d, nx - start);
      if (left === 0) continue;
      const closed = left << 1;
      points +=
        countBits((d ^ (d << 1)) & closed) + countBits((d ^ c) & closed) + countBits((d ^ b) & closed);
      for (; left !== 0; left &= left - 1, listed++) {
        const bit = lowestBit(left);
        const i = start + bit;
        const above = caseAt(a, b, c, d, bit);
        const isCell = hasCells && i > 0;
        if (isCell) corners += table[above * CASE_WIDTH];
        if (listed >= room) continue;
        const entry = 2 * (k * room + listed);
        lists[entry] = ((j * nx + i) << 8) | above;
        lists[entry + 1] = isCell ? cellBefore + i : -1;
      }
    }
  }
  counts[3 * k] = points;
  counts[3 * k + 1] = corners;
  counts[3 * k + 2] = listed;
}

export function listLayer(job: LayersJob, chunk: i32): void {
  // With a constant, the compiler leaves the other kind of signs out of the loop.
  if (job.before === BITS) listRows(job, chunk, BITS);
  else listRows(job, chunk, job.before);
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
  readonly lists: Readonly<Int32Array>;
  readonly room: i32;
  /** The counts of a `LayersJob`, with prefix sums for the points and the corners, and then their totals. */
  readonly starts: Readonly<Int32Array>;
  readonly ends: Int32Array;
  readonly connectivity: Int32Array;
  readonly sources: Int32Array;
}

/**
 * Gives ids from `next` on to the crossed edges behind a point that has the case `above`, and returns the next free one.
 * No branch could be foreseen here, so each edge is written, and the next overwrites one that is not crossed.
 * @inline
 */
function closeEdges(
  ids: Int32Array,
  slot: i32,
  ends: Int32Array,
  next: i32,
  room: i32,
  point: i32,
  nx: i32,
  ny: i32,
  above: i32,
): i32 {
  const differing = above ^ -(above >> 7);
  const alongY = next + ((differing >> 6) & 1);
  const alongZ = alongY + ((differing >> 5) & 1);
  closeEdge(ids, slot, ends, next, room, point, 1);
  closeEdge(ids, slot + 1, ends, alongY, room, point, nx);
  closeEdge(ids, slot + 2, ends, alongZ, room, point, nx * ny);
  return alongZ + ((differing >> 3) & 1);
}

/** What `closeRows` does for layer `k` of a volume, from its list. Loops this short keep their values in registers. */
function closeListed(job: SlabsJob, k: i32, own: i32, isOwn: boolean): void {
  const { nx, ny, table, ids, lists, starts, ends, connectivity, sources } = job;
  const first = 2 * k * job.room;
  const end = first + 2 * starts[3 * k + 2];
  const pointRoom = isOwn ? starts[3 * k + 3] : 0;
  let points = starts[3 * k];
  for (let entry = first; entry < end; entry += 2) {
    const place = lists[entry] >>> 8;
    points = closeEdges(
      ids,
      own + 2 + SLOTS * place + 3 * (k & 1),
      ends,
      points,
      pointRoom,
      k * nx * ny + place,
      nx,
      ny,
      lists[entry] & 255,
    );
  }
  if (!isOwn) return;
  const cornerRoom = starts[3 * k + 4];
  let corners = starts[3 * k + 1];
  let triangles = quotient(corners, 3);
  for (let entry = first; entry < end; entry += 2) {
    const cell = lists[entry + 1];
    if (cell < 0) continue;
    const slot = own + 2 + SLOTS * (lists[entry] >>> 8);
    let edge = ((lists[entry] & 255) + CASES * (k & 1)) * CASE_WIDTH;
    const last = corners + table[edge];
    // Most cells have up to two triangles. Writing a second in any case saves a branch that cannot be foreseen.
    if (corners + 6 <= cornerRoom) {
      addTriangle(table, edge, ids, slot, connectivity, corners);
      addTriangle(table, edge + 3, ids, slot, connectivity, corners + 3);
      sources[triangles] = cell;
      sources[triangles + 1] = cell;
      const second = Number(corners + 3 < last);
      corners += 3 + 3 * second;
      triangles += 1 + second;
      edge += 6;
    }
    for (; corners < last; corners += 3, edge += 3) {
      addTriangle(table, edge, ids, slot, connectivity, corners);
      sources[triangles++] = cell;
    }
  }
}

/** @inline */
function addTriangle(
  table: Readonly<Int32Array>,
  edge: i32,
  ids: Int32Array,
  slot: i32,
  connectivity: Int32Array,
  to: i32,
): void {
  connectivity[to] = ids[slot + table[edge + 1]];
  connectivity[to + 1] = ids[slot + table[edge + 2]];
  connectivity[to + 2] = ids[slot + table[edge + 3]];
}

export function fillSlab(job: SlabsJob, chunk: i32, thread: i32): void {
  const { signs, before, nx, ny, dimension, table, ids, starts, ends, connectivity, sources } = job;
  const own = job.stride * (job.isBySlab ? chunk : thread);
  const first = chunk * job.layers;
  const end = Math.min(first + job.layers, job.nz);
  // The layer before the slab gets no room, so that only the ids of its points are noted.
  for (let k = Math.max(first - 1, 0); k < end; k++) {
    if (starts[3 * k + 2] <= job.room) {
      closeListed(job, k, own, k >= first);
      continue;
    }
    const pointRoom = k < first ? 0 : starts[3 * k + 3];
    const cornerRoom = k < first ? 0 : starts[3 * k + 4];
    ids[own] = starts[3 * k];
    ids[own + 1] = starts[3 * k + 1];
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
