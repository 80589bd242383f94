// Lists of point or cell ids, and the masks that they come from.
import type { Memory } from "../../data/memory.ts";

/** `count` ids in a row, from `first` on. */
export function everyId(count: number, memory: Memory, first = 0): Int32Array {
  const ids = memory.empty(Int32Array, count);
  for (let at = 0; at < count; at++) ids[at] = first + at;
  return ids;
}

/** Four ones, as a word. Multiplying by it adds up a word's bytes in the highest. */
const ONES = 0x01010101;

function countOnes(mask: Uint8Array, words: DataView): number {
  let count = 0;
  let id = 0;
  for (; id + 4 <= mask.length; id += 4) count += Math.imul(words.getInt32(id, true), ONES) >>> 24;
  for (; id < mask.length; id++) count += mask[id];
  return count;
}

/** Masks come in long stretches of one value, so it reads four at a time. */
function listOnes(mask: Uint8Array, words: DataView, ids: Int32Array): void {
  let found = 0;
  let id = 0;
  for (; id + 4 <= mask.length; id += 4) {
    const word = words.getInt32(id, true);
    if (word === 0) continue;
    if (word & 0x1) ids[found++] = id;
    if (word & 0x100) ids[found++] = id + 1;
    if (word & 0x10000) ids[found++] = id + 2;
    if (word & 0x1000000) ids[found++] = id + 3;
  }
  for (; id < mask.length; id++) if (mask[id]) ids[found++] = id;
}

/** The places of the ones in a mask of zeros and ones, in rising order. */
export function idsWhere(mask: Uint8Array, memory: Memory): Int32Array {
  const words = new DataView(mask.buffer, mask.byteOffset, mask.length);
  const ids = memory.empty(Int32Array, countOnes(mask, words));
  listOnes(mask, words, ids);
  return ids;
}

/** The place of each id in `ids`, as a table with `count` entries. Entries for other ids hold leftovers. */
export function placesOf(ids: Int32Array, count: number, memory: Memory): Int32Array {
  const places = memory.empty(Int32Array, count);
  for (let at = 0; at < ids.length; at++) places[ids[at]] = at;
  return places;
}

/** Looks each id up in a table. `target` may be `ids` itself. */
export function renumber(ids: Int32Array, table: Int32Array, target: Int32Array): Int32Array {
  for (let at = 0; at < ids.length; at++) target[at] = table[ids[at]];
  return target;
}

function mark(mask: Uint8Array, ids: Int32Array): void {
  for (let at = 0; at < ids.length; at++) mask[ids[at]] = 1;
}

/** A mask of the points that some lists of ids name. */
export function usedPoints(lists: readonly Int32Array[], pointCount: number, memory: Memory): Uint8Array {
  const used = memory.zeros(Uint8Array, pointCount);
  for (const list of lists) mark(used, list);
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
  for (const list of lists) renumber(list, places, list);
  memory.release(used);
  memory.release(places);
  return pointIds;
}
