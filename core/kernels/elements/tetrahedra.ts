import { type DataArray, dataArray } from "../../data/array.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellList } from "../cell-list.ts";
import { withoutCells } from "../extract-cells.ts";
import { linearCells } from "../linear-cells.ts";
import { extendTuples, pickArrays } from "../transfer.ts";
import { CellPoints } from "./cell-points.ts";
import { SIMPLEX_TYPES } from "./shapes.ts";
import { Simplices } from "./simplices.ts";

/**
 * The same data on tetrahedra, triangles, lines and vertices, without its blanked cells. Neighbours split their shared
 * face alike. Points are added only in quadratic cells, and in polyhedra that cannot be split from a corner.
 */
export function tetrahedralize(input: Dataset, memory: Memory): UnstructuredGrid {
  const { grid } = linearCells(withoutCells(input, BLANKED_CELL, memory), memory);
  const points = "points" in grid ? grid.points : dataArray("Points", pointsOf(grid, memory), 3);
  const cell = new CellPoints(grid, memory);
  const simplices = new Simplices(cell);
  const cells = new CellList(memory);
  const centers = new CellList(memory);
  for (let source = 0; source < cell.cursor.count; source++) {
    const { ids, size } = cell.moveTo(source);
    const { corners, length, dimension, usesCenter } = simplices.split();
    ids[size] = points.tuples + centers.length;
    for (let at = 0; at < length; ) {
      for (const end = at + dimension + 1; at < end; at++) cells.add(ids[corners[at]]);
      cells.end(source, SIMPLEX_TYPES[dimension]);
    }
    if (!usesCenter) continue;
    for (let node = 0; node < size; node++) centers.add(ids[node]);
    centers.end(source);
  }

  const { offsets, connectivity, sources } = cells.finish();
  const means = centers.finish();
  const extend = (array: DataArray): DataArray =>
    extendTuples(array, { offsets: means.offsets, ids: means.connectivity }, memory);
  return {
    kind: "unstructured",
    points: extend(points),
    cells: { offsets, connectivity },
    types: cells.types(),
    pointData: grid.pointData.map(extend),
    cellData: pickArrays(grid.cellData, sources, memory),
    fieldData: grid.fieldData,
  };
}
