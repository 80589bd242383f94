import { type DataArray, dataArray } from "../../data/array.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { extendTuples, pickArrays } from "../arrays/transfer.ts";
import { SIMPLEX_TYPES } from "../bases/shapes.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { CellList } from "../cells/cell-list.ts";
import type { Faces } from "../cells/cell-shapes.ts";
import { LINEAR_DIMENSIONS, SOLID_FACES } from "../cells/cell-shapes.ts";
import { linearCells } from "../cells/linear-cells.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { CellPoints } from "./cell-points.ts";
import { Simplices } from "./simplices.ts";

/** A solid has a tetrahedron under each triangle of its faces, but for the faces around the corner that it is pulled from. */
function mostTetrahedra(faces: Faces): number {
  const under = (apex: number): number =>
    faces.reduce((count, face) => count + (face.includes(apex) ? 0 : face.length - 2), 0);
  return Math.max(0, ...faces.flat().map(under));
}

/** A list with room for the simplices of all cells. Only polyhedra can make it grow. */
function listFor(cursor: CellCursor, memory: Memory): CellList {
  const ofSolids = Int32Array.from(LINEAR_DIMENSIONS, (_, type) => mostTetrahedra(SOLID_FACES[type] ?? []));
  let simplices = 0;
  let corners = 0;
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, size } = cursor.moveTo(cell);
    const count = ofSolids[type] || Math.max(0, size - LINEAR_DIMENSIONS[type]);
    simplices += count;
    corners += count * (LINEAR_DIMENSIONS[type] + 1);
  }
  return new CellList(memory, simplices, corners);
}

/**
 * The same data on tetrahedra, triangles, lines and vertices, without its blanked cells. Neighbours split their shared
 * face alike. Points are added only in quadratic cells, and in polyhedra that cannot be split from a corner.
 */
export function tetrahedralize(input: Dataset, memory: Memory): UnstructuredGrid {
  const { grid } = linearCells(withoutCells(input, BLANKED_CELL, memory), memory);
  const points = "points" in grid ? grid.points : dataArray("Points", pointsOf(grid, memory), 3);
  const cell = new CellPoints(grid, memory);
  const simplices = new Simplices(cell);
  const cells = listFor(cell.cursor, memory);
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
