// Cuts and joins lists of cells.

import { lengthOf } from "../../data/counts.ts";
import type { CellArray, PolyhedronFaces } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { inChunks, prefixSum } from "../chunks/in-chunks.ts";
import { everyId } from "../ids/id-lists.ts";
import { besideCells, refuseOffsets } from "./cell-job.ts";
import { CHUNK_PICKED, copyPicked, measurePicked } from "./picked-cells.kernel.ts";

/** The cells at `ids`, in new arrays. */
export function pickCells(cells: CellArray, ids: Int32Array, memory: Memory): CellArray {
  const { connectivity: source } = cells;
  const starts = besideCells(cells.offsets, cells, memory);
  const count = ids.length;
  const totals = new Int32Array(Math.ceil(count / CHUNK_PICKED));
  const offsets = memory.empty(Int32Array, count + 1, true).fill(0, 0, 1);
  const job = {
    starts,
    source,
    length: source.length,
    ids,
    count,
    totals,
    offsets,
    connectivity: new Int32Array(0),
  };
  inChunks({ measurePicked }, job, totals.length, memory);
  if (totals.includes(-1)) refuseOffsets();
  const connectivity = memory.empty(Int32Array, prefixSum(totals), true);
  inChunks({ copyPicked }, { ...job, connectivity }, totals.length, memory);
  if (starts !== cells.offsets) memory.release(starts);
  return { offsets, connectivity };
}

/** The faces of the cells at `ids`, in new arrays. */
export function pickFaces(faces: PolyhedronFaces, ids: Int32Array, memory: Memory): PolyhedronFaces {
  const facesOfCells = { offsets: faces.cellOffsets, connectivity: everyId(lengthOf(faces), memory) };
  const { offsets: cellOffsets, connectivity: faceIds } = pickCells(facesOfCells, ids, memory);
  return { ...pickCells(faces, faceIds, memory), cellOffsets };
}

export function copyShifted(source: Int32Array, shift: number, target: Int32Array, start: number): void {
  for (let at = 0; at < source.length; at++) target[start + at] = source[at] + shift;
}

/** Lists of offsets as one, each going on where the one before it ended. */
export function joinOffsets(lists: readonly Int32Array[], memory: Memory): Int32Array {
  const joined = memory.empty(
    Int32Array,
    lists.reduce((length, list) => length + list.length - 1, 1),
  );
  joined[0] = 0;
  let start = 0;
  for (const list of lists) {
    copyShifted(list, joined[start] - list[0], joined, start);
    start += list.length - 1;
  }
  return joined;
}

/** Lists of cells as one. The point ids of each list are raised by its entry in `shifts`, if it has one. */
export function joinCells(lists: readonly CellArray[], shifts: readonly number[], memory: Memory): CellArray {
  const offsets = joinOffsets(
    lists.map((list) => list.offsets),
    memory,
  );
  const connectivity = memory.empty(Int32Array, offsets[offsets.length - 1]);
  let start = 0;
  for (const [at, list] of lists.entries()) {
    const used = list.connectivity.subarray(list.offsets[0], list.offsets[lengthOf(list)]);
    copyShifted(used, shifts[at] ?? 0, connectivity, start);
    start += used.length;
  }
  return { offsets, connectivity };
}
