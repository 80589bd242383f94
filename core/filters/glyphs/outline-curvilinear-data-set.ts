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

interface Segments {
  /** The grid's id of each point, in the order in which the segments reach them. */
  readonly pointIds: number[];
  /** The two ends of each segment, as places among those. */
  readonly ends: number[];
  /** The places of the grid's corners, which are the only points that two edges share. */
  readonly corners: Map<number, number>;
}

function placeOfCorner({ pointIds, corners }: Segments, point: number): number {
  if (!corners.has(point)) corners.set(point, pointIds.push(point) - 1);
  return corners.get(point) as number;
}

/** `point` and `cell` are the first along the edge, each with the step to the next. */
function addEdge(
  segments: Segments,
  [point, pointStep]: number[],
  [cell, cellStep]: number[],
  steps: number,
  ghosts: Uint8Array | undefined,
): void {
  const { pointIds, ends } = segments;
  for (let step = 0, last = -1; step < steps; step++) {
    if (ghosts && ghosts[cell + step * cellStep] & UNOWNED_CELL) {
      last = -1;
      continue;
    }
    const from = point + step * pointStep;
    if (last < 0) last = step === 0 ? placeOfCorner(segments, from) : pointIds.push(from) - 1;
    ends.push(last);
    last =
      step + 1 === steps ? placeOfCorner(segments, from + pointStep) : pointIds.push(from + pointStep) - 1;
    ends.push(last);
  }
}

function segmentsOf(grid: StructuredGrid, ghosts: Uint8Array | undefined): Segments {
  const [points, cells] = [pointDimensions(grid.extent), cellDimensions(grid.extent)];
  const segments: Segments = { pointIds: [], ends: [], corners: new Map() };
  for (const along of pointCount(grid) > 0 ? [0, 1, 2] : []) {
    for (const u of sidesOf(grid, (along + 1) % 3)) {
      for (const v of sidesOf(grid, (along + 2) % 3)) {
        const first = perAxis((axis) => [0, u, v][(axis + 3 - along) % 3]);
        const firstCell = perAxis((axis) => Math.min(first[axis], cells[axis] - 1));
        const unit = perAxis((axis) => Number(axis === along));
        const ofPoints = [first, unit].map((place) => idAt(place, points));
        const ofCells = [firstCell, unit].map((place) => idAt(place, cells));
        addEdge(segments, ofPoints, ofCells, points[along] - 1, ghosts);
      }
    }
  }
  return segments;
}

/** The twelve edges of a structured grid, as they bend. Each piece draws its part of the whole grid's edges. */
export const OutlineCurvilinearDataSet = defineFilter({
  name: "OutlineCurvilinearDataSet",
  memory: "lower-dimension",
  produces: "polydata",
  accepts: ["curvilinear", "rectilinear", "image"],
  ghostLayers: 1,
  properties: {},
  carries: () => [],
  execute(input, _, context) {
    const { pointIds, ends } = segmentsOf(input, ghostsOf(input, "CELLS", context));
    const lines = uniformCells(new Int32Array(ends), 2, context);
    const points = pickPoints(input, new Int32Array(pointIds), context);
    return { ...EMPTY_POLYDATA, points, lines, fieldData: input.fieldData };
  },
});
