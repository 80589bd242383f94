// The points that a triangulation is made of.
import { dataArray, type Floats } from "../../../data/array.ts";
import { pointCount } from "../../../data/counts.ts";
import type { Dataset, PolyData } from "../../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../data/empty.ts";
import { ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { floats } from "../../../data/values.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { pickArrays, pickTuples, withoutGhostMarks } from "../../../kernels/arrays/transfer.ts";
import { mergePoints } from "../../../kernels/geometry/merge-points.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import { appendPolyData } from "../../../kernels/meshes/append.ts";
import { maskedPoints } from "../../../kernels/meshes/extract-cells.ts";
import { pickPoints } from "../../../kernels/meshes/pick-points.ts";
import { gather } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";

const MAX_SITES = 2 ** 24;

function ownPoints(data: Dataset, memory: Memory): Pick<PolyData, "points" | "pointData"> {
  if (!ghostsOf(data, "POINTS", memory) && !ghostsOf(data, "CELLS", memory)) {
    const points = "points" in data ? data.points : dataArray("Points", pointsOf(data, memory), 3);
    return { points, pointData: data.pointData };
  }
  const ids = maskedPoints(data, memory.empty(Uint8Array, pointCount(data)).fill(1), memory);
  return {
    points: pickPoints(data, ids, memory),
    pointData: pickArrays(withoutGhostMarks(data.pointData), ids, memory),
  };
}

/** Collective. The first rank gets the points of all, without ghosts and without cells. The others get none. */
export function gatherSites(data: Dataset, ranks: Ranks): PolyData {
  const [count] = ranks.communicator.allReduce([pointCount(data)], "sum");
  if (count > MAX_SITES) {
    throw new CatalyzeError(`Its input has ${count} points, and it takes at most ${MAX_SITES}.`, {
      remedy: "Thin them out with MaskPoints.",
    });
  }
  const own = { ...EMPTY_POLYDATA, ...ownPoints(data, ranks), fieldData: data.fieldData };
  return appendPolyData(gather(own, ranks), ranks);
}

/**
 * The ids of the finite points, without those that lie within `distance` of an earlier one. Their order decides the
 * cells where points lie on one circle, so they go by their `positions`, which tell nothing of their pieces.
 */
export function distinctSites(xyz: Floats, distance: number, memory: Memory, positions = xyz): Int32Array {
  const isFinitePoint = (point: number): boolean =>
    Number.isFinite(xyz[3 * point] + xyz[3 * point + 1] + xyz[3 * point + 2]);
  const along = (axis: number, a: number, b: number): number =>
    positions[3 * a + axis] - positions[3 * b + axis];
  const order = everyId(xyz.length / 3, memory)
    .filter(isFinitePoint)
    .sort((a, b) => along(0, a, b) || along(1, a, b) || along(2, a, b) || a - b);
  const sorted = floats(pickTuples(dataArray("", xyz, 3), order, memory), memory);
  return mergePoints(sorted, distance, memory).pointIds.map((place) => order[place]);
}
