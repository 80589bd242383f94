import { cellDimensions, perAxis, pointCount, pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pickPoints } from "../../kernels/meshes/pick-points.ts";
import { defineFilter } from "../../pipeline/define.ts";

const idAt = ([i, j, k]: Vector3, [nx, ny]: Vector3): number => i + nx * (j + ny * k);

/** The indices along an axis at which a piece touches the sides of the whole extent. */
function sidesOf({ extent, wholeExtent = extent }: StructuredGrid, axis: number): Set<number> {
  const touching = [2 * axis, 2 * axis + 1].filter((side) => extent[side] === wholeExtent[side]);
  return new Set(touching.map((side) => extent[side] - extent[2 * axis]));
}

/** The two ends of each segment. */
function segmentsOf(grid: StructuredGrid, ghosts: Uint8Array | undefined): number[] {
  const [points, cells] = [pointDimensions(grid.extent), cellDimensions(grid.extent)];
  const ends: number[] = [];
  for (const along of [0, 1, 2]) {
    for (const u of sidesOf(grid, (along + 1) % 3)) {
      for (const v of sidesOf(grid, (along + 2) % 3)) {
        const first = perAxis((axis) => [0, u, v][(axis + 3 - along) % 3]);
        const firstCell = perAxis((axis) => Math.min(first[axis], cells[axis] - 1));
        const unit = perAxis((axis) => Number(axis === along));
        const [point, pointStep] = [first, unit].map((place) => idAt(place, points));
        const [cell, cellStep] = [firstCell, unit].map((place) => idAt(place, cells));
        for (let step = 0; step + 1 < points[along]; step++) {
          if (ghosts && ghosts[cell + step * cellStep] & UNOWNED_CELL) continue;
          ends.push(point + step * pointStep, point + (step + 1) * pointStep);
        }
      }
    }
  }
  return ends;
}

/** The twelve edges of a structured grid, as they bend. Each rank draws its part of the whole extent's edges. */
export const OutlineCurvilinearDataSet = defineFilter({
  name: "OutlineCurvilinearDataSet",
  memory: "lower-dimension",
  produces: "polydata",
  accepts: ["curvilinear", "rectilinear", "image"],
  properties: {},
  carries: () => [],
  execute(input, _, context) {
    const ends = pointCount(input) > 0 ? segmentsOf(input, ghostsOf(input, "CELLS", context)) : [];
    // Numbering the few points that are used here is far cheaper than a table over the whole grid.
    const used = [...new Set(ends)];
    const places = new Map(used.map((point, place) => [point, place]));
    const lines = uniformCells(
      Int32Array.from(ends, (point) => places.get(point) ?? 0),
      2,
      context,
    );
    const points = pickPoints(input, Int32Array.from(used), context);
    return { ...EMPTY_POLYDATA, points, lines, fieldData: input.fieldData };
  },
});
