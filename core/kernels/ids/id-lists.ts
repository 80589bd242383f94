// Lists of point or cell ids, and the masks that they come from.
import { type Memory, viewOf } from "../../data/memory.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { inChunks, prefixSum } from "../chunks/in-chunks.ts";
import { CHUNK_IDS, countMasked, listMasked, markUsed, notePlaces, takePlaces } from "./id-lists.kernel.ts";

const chunksOf = (length: number): number => Math.ceil(length / CHUNK_IDS);

/** `count` ids in a row, from `first` on. */
export function everyId(count: number, memory: Memory, first = 0): Int32Array {
  const ids = memory.empty(Int32Array, count);
  for (let at = 0; at < count; at++) ids[at] = first + at;
  return ids;
}

/** The places of the ones in a mask of zeros and ones, in rising order. */
export function idsWhere(mask: Uint8Array, memory: Memory): Int32Array {
  const starts = new Int32Array(chunksOf(mask.length));
  const job = { mask: viewOf(mask), length: mask.length, starts, ids: new Int32Array(0) };
  inChunks({ countMasked }, job, starts.length, memory);
  const ids = memory.empty(Int32Array, prefixSum(starts), true);
  inChunks({ listMasked }, { ...job, ids }, starts.length, memory);
  return ids;
}

/** The place of each id in `ids`, where none comes twice, as a table with `count` entries. Entries for other ids hold leftovers. */
export function placesOf(ids: Int32Array, count: number, memory: Memory): Int32Array {
  const places = memory.empty(Int32Array, count, true);
  inChunks({ notePlaces }, { ids, length: ids.length, places, count }, chunksOf(ids.length), memory);
  return places;
}

/** Looks each id up in a table. `target` may be `ids` itself. */
export function renumber(ids: Int32Array, table: Int32Array, target: Int32Array): Int32Array {
  for (let at = 0; at < ids.length; at++) target[at] = table[ids[at]];
  return target;
}

/** A mask of the points that some lists of ids name. */
export function usedPoints(lists: readonly Int32Array[], pointCount: number, memory: Memory): Uint8Array {
  const used = memory.zeros(Uint8Array, pointCount, true);
  const stray = new Uint8Array(1);
  for (const ids of lists) {
    inChunks(
      { markUsed },
      { ids, length: ids.length, used, count: pointCount, stray },
      chunksOf(ids.length),
      memory,
    );
    if (stray[0] === 0) continue;
    refuse(
      `A cell has the point ${ids.find((id) => id < 0 || id >= pointCount)}, but there are ${pointCount} points`,
      "Count points from 0, or give firstIndex: 1",
    );
  }
  return used;
}

/**
 * Renumbers lists of point ids in place, so that they skip the points that none of them uses.
 * Returns the old id of each point that is left, in rising order.
 */
export function compactPoints(lists: readonly Int32Array[], pointCount: number, memory: Memory): Int32Array {
  const used = usedPoints(lists, pointCount, memory);
  const pointIds = idsWhere(used, memory);
  const places = placesOf(pointIds, pointCount, memory);
  for (const ids of lists)
    inChunks({ takePlaces }, { ids, length: ids.length, places }, chunksOf(ids.length), memory);
  memory.release(used);
  memory.release(places);
  return pointIds;
}
