import { type Floats, withValues } from "../../data/array.ts";
import type { CellArray, PolyhedronFaces } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { pickArrays, pickTuples, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { cellsWithout, extractCells } from "../../kernels/meshes/extract-cells.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { number } from "../../pipeline/property-types.ts";

/** Each cell has its own stretch of `xyz`, which is changed in place. */
function pullTogether(xyz: Floats, offsets: Int32Array, factor: number): void {
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    const end = 3 * offsets[cell + 1];
    for (let start = 3 * offsets[cell], axis = 0; axis < 3; axis++, start++) {
      let sum = 0;
      for (let at = start; at < end; at += 3) sum += xyz[at];
      const pull = ((1 - factor) * sum) / (offsets[cell + 1] - offsets[cell]);
      for (let at = start; at < end; at += 3) xyz[at] = factor * xyz[at] + pull;
    }
  }
}

/** The faces of polyhedra on the new points, which are numbered as the entries of `cells` are. */
function facesOnOwnPoints(faces: PolyhedronFaces, cells: CellArray, memory: Memory): PolyhedronFaces {
  const { cellOffsets, offsets } = faces;
  const connectivity = memory.empty(Int32Array, faces.connectivity.length);
  for (let cell = 0; cell + 1 < cellOffsets.length; cell++) {
    for (let at = offsets[cellOffsets[cell]]; at < offsets[cellOffsets[cell + 1]]; at++) {
      connectivity[at] = cells.connectivity.indexOf(faces.connectivity[at], cells.offsets[cell]);
    }
  }
  return { cellOffsets, offsets, connectivity };
}

/** Gives each cell points of its own, and moves them towards their mean, so that the cells come apart. */
export const Shrink = defineFilter({
  name: "Shrink",
  memory: "copy",
  produces: "unstructured",
  properties: {
    /** Each cell's new width, as a fraction of its old one. */
    shrinkFactor: number(0.5, { min: 0, max: 1 }),
  },
  execute(input, { shrinkFactor }, context) {
    const owned = cellsWithout(input, UNOWNED_CELL, context);
    const grid = owned ? extractCells(input, owned, context) : toUnstructured(input, context);
    const { offsets, connectivity: pointIds } = grid.cells;
    const points = pickTuples(grid.points, pointIds, context);
    const xyz = floats(points, context);
    pullTogether(xyz, offsets, shrinkFactor);
    return {
      ...grid,
      points: withValues(points, xyz),
      cells: { offsets, connectivity: everyId(pointIds.length, context) },
      ...(grid.faces && { faces: facesOnOwnPoints(grid.faces, grid.cells, context) }),
      pointData: pickArrays(withoutGhostMarks(grid.pointData), pointIds, context),
      cellData: withoutGhostMarks(grid.cellData),
    };
  },
});
