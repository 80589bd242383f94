// Deals positions into parts of equal number by recursive coordinate bisection (Berger and Bokhari, 1987).
// No position leaves its rank: all the cuts of one level are found together, by counting.
import type { Floats } from "../../data/array.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { everyId } from "../ids/id-lists.ts";

/** The positions that go to the parts from `first` on. `ids` lists those of this rank. */
interface Region {
  readonly first: number;
  readonly parts: number;
  readonly ids: Int32Array;
}

/** A key orders positions along the longest side of their box, and then along the others, which breaks ties. */
const KEY_BITS = [22, 15, 15];
const KEY_LIMIT = 2 ** 52;

/** For each region, its least x, y and z, and then its greatest ones negated. */
function boxesOf(regions: readonly Region[], xyz: Floats, ranks: Ranks): Float64Array {
  const boxes = new Float64Array(6 * regions.length).fill(Infinity);
  for (const [region, { ids }] of regions.entries()) {
    for (let axis = 0, low = 6 * region; axis < 3; axis++, low++) {
      for (let at = 0; at < ids.length; at++) {
        const value = xyz[3 * ids[at] + axis];
        if (!Number.isFinite(value)) continue;
        boxes[low] = Math.min(boxes[low], value);
        boxes[low + 3] = Math.min(boxes[low + 3], -value);
      }
    }
  }
  return ranks.communicator.allReduce(boxes, "min");
}

function keysOf(ids: Int32Array, xyz: Floats, box: Float64Array, ranks: Ranks): Float64Array {
  const keys = ranks.zeros(Float64Array, ids.length);
  const side = (axis: number): number => -box[axis + 3] - box[axis];
  for (const [order, axis] of [2, 1, 0].sort((a, b) => side(b) - side(a)).entries()) {
    const steps = 2 ** KEY_BITS[order];
    const scale = (steps - 1) / side(axis);
    for (let at = 0; at < ids.length; at++) {
      keys[at] = keys[at] * steps + (((xyz[3 * ids[at] + axis] - box[axis]) * scale) | 0);
    }
  }
  return keys;
}

function countBelow(sorted: Float64Array, key: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each region, the key that has the share of its lower parts below it. */
function cutsOf(regions: readonly Region[], keys: readonly Float64Array[], ranks: Ranks): number[] {
  const sorted = keys.map((list) => list.toSorted());
  const countsBelow = (cuts: readonly number[]): Float64Array =>
    ranks.communicator.allReduce(
      cuts.map((cut, region) => countBelow(sorted[region], cut)),
      "sum",
    );
  const totals = countsBelow(regions.map(() => KEY_LIMIT));
  const shares = regions.map(({ parts }, region) => Math.round((totals[region] * (parts >> 1)) / parts));
  const cuts = regions.map(() => 0);
  const missing = [...shares];
  for (let stride = KEY_LIMIT / 2; stride >= 1 && missing.some(Boolean); stride /= 2) {
    for (const [region, count] of countsBelow(cuts.map((cut) => cut + stride)).entries()) {
      if (count > shares[region]) continue;
      cuts[region] += stride;
      missing[region] = shares[region] - count;
    }
  }
  return cuts;
}

function halves({ first, parts, ids }: Region, keys: Float64Array, cut: number): Region[] {
  let below = 0;
  for (let at = 0; at < ids.length; at++) {
    if (keys[at] >= cut) continue;
    const id = ids[at];
    ids[at] = ids[below];
    ids[below++] = id;
  }
  const lower = parts >> 1;
  return [
    { first, parts: lower, ids: ids.subarray(0, below) },
    { first: first + lower, parts: parts - lower, ids: ids.subarray(below) },
  ];
}

/** For each part, the ids of this rank's positions in it, in rising order. Collective. */
export function bisect(xyz: Floats, parts: number, ranks: Ranks): Int32Array[] {
  const result = new Array<Int32Array>(parts);
  let regions: Region[] = [{ first: 0, parts, ids: everyId(xyz.length / 3, ranks) }];
  for (;;) {
    for (const region of regions) if (region.parts === 1) result[region.first] = region.ids.sort();
    regions = regions.filter((region) => region.parts > 1);
    if (regions.length === 0) return result;
    const boxes = boxesOf(regions, xyz, ranks);
    const keys = regions.map(({ ids }, region) => keysOf(ids, xyz, boxes.subarray(6 * region), ranks));
    const cuts = cutsOf(regions, keys, ranks);
    regions = regions.flatMap((region, at) => halves(region, keys[at], cuts[at]));
    for (const list of keys) ranks.release(list);
  }
}
