// Brings in the cells of other ranks that touch this rank's blocks, whatever their level.
import { type DataArray, dataArray } from "../../../data/array.ts";
import { pickTuples } from "../../../kernels/arrays/transfer.ts";
import { exchangeValues, gatherEverywhere } from "../../../parallel/gather.ts";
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

function touch(a: Box, b: Box): boolean {
  return a[0] <= b[1] && b[0] <= a[1] && a[2] <= b[3] && b[2] <= a[3] && a[4] <= b[5] && b[4] <= a[5];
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
  const boxes = own.map(boxOf);
  const outgoing = new Map<number, Filled<T>[]>();
  for (const [rank, theirs] of gatherEverywhere(boxes, ranks).entries()) {
    if (rank === ranks.communicator.rank) continue;
    const parts = own.flatMap((patch, at) =>
      theirs.filter((box) => touch(box, boxes[at])).map((box) => partOf(patch, box, ranks)),
    );
    if (parts.length > 0) outgoing.set(rank, parts);
  }
  return [...own, ...[...exchangeValues(outgoing, ranks).values()].flat()];
}
