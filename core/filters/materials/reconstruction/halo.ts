// Brings in the cells of other ranks that touch this rank's blocks, whatever their level.

import { type DataArray, dataArray } from "../../../data/array.ts";
import { pickTuples } from "../../../kernels/arrays/transfer.ts";
import { exchangeValues } from "../../../parallel/gather.ts";
import { neighboursWithin } from "../../../parallel/neighbours.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { AXES, idsAt, type Patch, sizeOf } from "./tiling.ts";

/** The first and the last plane along each axis. */
export type Box = ArrayLike<number>;

/** A patch with one number for each cell. */
export interface Filled<T> extends Patch {
  readonly values: T;
}

export function boxOf({ planes }: Patch): number[] {
  return planes.flatMap((along) => [along[0], along[along.length - 1]]);
}

/** The cells of a patch that touch a box. */
function partOf<T extends DataArray["buffers"][0]>(patch: Filled<T>, box: Box, ranks: Ranks): Filled<T> {
  const layers = patch.planes.map((along, axis) =>
    Array.from(along.keys()).filter((at) => along[at] <= box[2 * axis + 1] && along[at + 1] >= box[2 * axis]),
  );
  const ids = idsAt(layers, sizeOf(patch), ranks);
  const pick = <V extends DataArray["buffers"][0]>(values: V): V =>
    pickTuples(dataArray("", values), ids, ranks).buffers[0] as V;
  return {
    planes: AXES.map((axis) =>
      patch.planes[axis].subarray(layers[axis][0], layers[axis][0] + layers[axis].length + 1),
    ),
    ghosts: patch.ghosts && pick(patch.ghosts),
    values: pick(patch.values),
  };
}

/** This rank's patches, and after them the parts of other ranks' that touch them. Collective. */
export function withHalo<T extends DataArray["buffers"][0]>(
  own: readonly Filled<T>[],
  ranks: Ranks,
): Filled<T>[] {
  const { rank: camp } = ranks.communicator;
  const notices = own.map((patch) => ({ group: 0, box: boxOf(patch), camp }));
  const outgoing = new Map<number, Filled<T>[]>();
  for (const [at, others] of neighboursWithin(notices, 0, ranks).entries()) {
    for (const { rank, box } of others) {
      const part = partOf(own[at], box, ranks);
      if (!outgoing.get(rank)?.push(part)) outgoing.set(rank, [part]);
    }
  }
  return [...own, ...[...exchangeValues(outgoing, ranks).values()].flat()];
}
