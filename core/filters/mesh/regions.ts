// Finds the regions of cells that hang together by their points, also across ranks.

import { dataArray, type Floats } from "../../data/array.ts";
import { boundsOf } from "../../data/bounds.ts";
import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { mergePoints } from "../../kernels/geometry/merge-points.ts";
import { IntList } from "../../kernels/ids/int-list.ts";
import { PairIds } from "../../kernels/ids/pair-ids.ts";
import { UnionFind } from "../../kernels/ids/union-find.ts";
import { concatenate } from "../../kernels/meshes/append.ts";
import { joinAcrossRanks } from "../../kernels/pieces/join-across-ranks.ts";
import { sumsOver } from "../../parallel/combine.ts";
import { neighboursWithin } from "../../parallel/neighbours.ts";
import { pack, unpack } from "../../parallel/pack.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** The region of each point and cell. It is -1 for a blanked or empty cell, and for a point that no other cell has. */
export interface Regions {
  readonly count: number;
  readonly ofPoints: Int32Array;
  readonly ofCells: Int32Array;
}

/** Gives every point and cell that has a region the number that `numbers` holds for it. */
export function renumberRegions({ ofPoints, ofCells }: Regions, numbers: Int32Array): void {
  for (const labels of [ofPoints, ofCells]) {
    for (let at = 0; at < labels.length; at++) if (labels[at] >= 0) labels[at] = numbers[labels[at]];
  }
}

/** Regions are numbered in the order of their first cells. */
function localRegions(data: Dataset, memory: Memory): Regions {
  const ghosts = ghostsOf(data, "CELLS", memory);
  const cursor = new CellCursor(data);
  const sets = new UnionFind(pointCount(data), memory);
  const ofCells = memory.empty(Int32Array, cursor.count);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    // For now, one of the cell's points.
    ofCells[cell] = size === 0 || (ghosts && ghosts[cell] & BLANKED_CELL) ? -1 : ids[start];
    if (ofCells[cell] >= 0) for (let at = start + 1; at < start + size; at++) sets.unite(ids[start], ids[at]);
  }
  const { labels: ofPoints, count: setCount } = sets.finish();
  const numbers = memory.empty(Int32Array, setCount).fill(-1);
  let count = 0;
  for (let cell = 0; cell < ofCells.length; cell++) {
    if (ofCells[cell] < 0) continue;
    ofCells[cell] = ofPoints[ofCells[cell]];
    if (numbers[ofCells[cell]] < 0) numbers[ofCells[cell]] = count++;
  }
  const regions = { count, ofPoints, ofCells };
  renumberRegions(regions, numbers);
  return regions;
}

/** Points that another rank may have too: three numbers that identify each, and its region. */
interface Border {
  readonly keys: Float64Array;
  readonly regions: Int32Array;
}

function borderWithin(
  box: readonly number[],
  xyz: Floats,
  globalIds: Floats | undefined,
  ofPoints: Int32Array,
  memory: Memory,
): Border {
  const list = new IntList(memory);
  for (let point = 0; point < ofPoints.length; point++) {
    let axis = 0;
    while (axis < 3 && xyz[3 * point + axis] >= box[2 * axis] && xyz[3 * point + axis] <= box[2 * axis + 1])
      axis++;
    if (axis === 3 && ofPoints[point] >= 0) list.push(point);
  }
  const points = list.finish();
  const keys = memory.zeros(Float64Array, 3 * points.length);
  for (let at = 0; at < points.length; at++) {
    if (globalIds) keys[3 * at] = globalIds[points[at]];
    else for (let axis = 0; axis < 3; axis++) keys[3 * at + axis] = xyz[3 * points[at] + axis];
    points[at] = ofPoints[points[at]];
  }
  return { keys, regions: points };
}

/** Notes each pair of a region of ours and one of theirs that have a point in common. */
function addTouching(pairs: PairIds, ours: Border, theirs: Border, memory: Memory): void {
  const keys = concatenate([dataArray("", ours.keys), dataArray("", theirs.keys)], memory);
  const { pointIds, newIds } = mergePoints(floats(keys, memory), 0, memory);
  const count = ours.regions.length;
  const isShared = memory.zeros(Uint8Array, pointIds.length);
  for (let at = newIds.length - 1; at >= 0; at--) {
    const first = pointIds[newIds[at]];
    if (at >= count && first < count) isShared[newIds[at]] = 1;
    if (!isShared[newIds[at]] || at === first) continue;
    pairs.idOf(ours.regions[first], at < count ? ours.regions[at] : theirs.regions[at - count]);
  }
}

/** Each rank sends its points within a lower rank's bounds to that rank, which looks for them among its own. */
function touchingRegions(data: Dataset, ofPoints: Int32Array, ranks: Ranks): Int32Array {
  const { communicator } = ranks;
  const ids = data.pointData.find(({ roles }) => roles.includes("globalIds"));
  const [anyLacksIds] = communicator.allReduce([Number(!ids && ofPoints.length > 0)], "max");
  const globalIds = ids && !anyLacksIds ? floats(ids, ranks) : undefined;
  const [near] = neighboursWithin([{ group: 0, box: boundsOf(data, ranks) }], 0, ranks);
  const boxes = new Map(near.map(({ rank, box }) => [rank, box]));
  const xyz = pointsOf(data, ranks);
  const borderWith = (rank: number): Border =>
    borderWithin(boxes.get(rank) ?? [], xyz, globalIds, ofPoints, ranks);
  const outgoing = new Map<number, Uint8Array>();
  for (const { rank } of near)
    if (rank < communicator.rank) outgoing.set(rank, pack(borderWith(rank), ranks));
  const pairs = new PairIds(ranks);
  for (const [rank, bytes] of communicator.exchange(outgoing)) {
    addTouching(pairs, borderWith(rank), unpack<Border>(bytes), ranks);
  }
  return pairs.pairs.finish();
}

/**
 * Collective: a region has one number on all ranks. Ranks have a point in common if its global id is the same on
 * both, or where there are none, its position.
 */
export function regionsOf(data: Dataset, ranks: Ranks): Regions {
  const local = localRegions(data, ranks);
  if (ranks.communicator.size === 1) return local;
  const { before } = sumsOver(local.count, ranks);
  const ids = Int32Array.from({ length: local.count }, (_, region) => before + region);
  const ofPoints = local.ofPoints.map((region) => ids[region] ?? -1);
  const { numbers, count } = joinAcrossRanks(ids, touchingRegions(data, ofPoints, ranks), ranks);
  renumberRegions(local, numbers);
  return { ...local, count };
}
