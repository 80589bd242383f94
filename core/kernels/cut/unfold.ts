// What a clip leaves of a cell is filled with cones from its centroid. Under a warped cap the centroid may lie outside,
// so that some cones fold over the others, and their sizes would count twice. Such a centroid is moved inside.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { Stencils } from "../arrays/transfer.ts";
import { CellList } from "../cells/cell-list.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { deepestPoint } from "../geometry/deepest-point.ts";
import type { ClippedCells } from "./clipped-mesh.ts";
import { findFolds } from "./folds.kernel.ts";

/** The centroids to move, as `targets`, and their new places. In `xyz` they still are means. */
export function unfolded(
  { cells: { offsets, connectivity }, types, wholes, pointIds, ends, centroids }: ClippedCells,
  xyz: Floats,
  memory: Memory,
): Stencils & { targets: Int32Array } {
  const folds = memory.empty(Uint8Array, centroids.sources.length > 0 ? types.length - wholes : 0, true);
  inRanges({ findFolds }, folds.length, memory, xyz, offsets, connectivity, wholes, folds);
  const apexOf = (cell: number): number => connectivity[offsets[cell + 1] - 1];
  const kept = pointIds.length - ends.length / 2;
  const isCentroid = (point: number): boolean =>
    point >= kept && ends[2 * (point - kept)] === ends[2 * (point - kept) + 1];
  const moved = new CellList(memory);
  const weights: number[] = [];
  for (let at = folds.indexOf(1); at >= 0; at = folds.indexOf(1, at + 1)) {
    const apex = apexOf(wholes + at);
    if (!isCentroid(apex)) continue;
    // The cones from one centroid follow each other.
    while (at > 0 && apexOf(wholes + at - 1) === apex) at--;
    const bases: number[][] = [];
    for (let cell = wholes + at; apexOf(cell) === apex; cell++)
      bases.push([...connectivity.subarray(offsets[cell], offsets[cell + 1] - 1)].reverse());
    at += bases.length - 1;
    const points = [...new Set(bases.flat())];
    weights.push(...deepestPoint(xyz, bases, points));
    for (const point of points) moved.add(point);
    moved.end(apex);
  }
  memory.release(folds);
  const { offsets: starts, connectivity: ids, sources: targets } = moved.finish();
  return { offsets: starts, ids, weights: Float64Array.from(weights), targets };
}
