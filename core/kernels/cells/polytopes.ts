// Cells of the feature HighOrderCells as the polygons and polyhedra that their points span. Cells keep their numbers.

import { CELL_SIZES, EMPTY_CELL, POLYGON, POLYHEDRON } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { CONVEX_POINT_SET, isHighOrder, isPolytope, QUADRATIC_POLYGON } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { CellBases, linearTypeOf } from "../bases/cell-bases.ts";
import { hullFaces, MOST_HULL_POINTS } from "../geometry/convex-hull.ts";
import { CellCursor } from "./cell-cursor.ts";
import { CellList, polyhedronFaces } from "./cell-list.ts";

/** Of a polygon. A quadratic one lists its corners, and then the middle of the edge after each. */
export function cornerCountOf({ type, size }: CellCursor, cell: number): number {
  if (type !== QUADRATIC_POLYGON) return size;
  if (size % 2 === 0) return size / 2;
  refuse(
    `Cell ${cell} is a quadratic polygon of ${size} points`,
    "Give its corners, and then a point on each edge",
  );
}

function retyped(types: Uint8Array, from: number, to: number): Uint8Array {
  return types.map((type) => (type === from ? to : type));
}

export function withHulls(grid: UnstructuredGrid, memory: Memory): UnstructuredGrid {
  if (!grid.types.includes(CONVEX_POINT_SET)) return grid;
  const cursor = new CellCursor(grid);
  const xyz = pointsOf(grid, memory);
  const list = new CellList(memory);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, ids, start, size } = cursor.moveTo(cell);
    if (type !== POLYHEDRON && type !== CONVEX_POINT_SET) continue;
    if (type === CONVEX_POINT_SET && size > MOST_HULL_POINTS) {
      refuse(
        `Cell ${cell} is a convex point set of ${size} points, and the limit is ${MOST_HULL_POINTS}`,
        "Hand it over as a polyhedron",
      );
    }
    const faces = type === POLYHEDRON ? cursor.faces() : hullFaces(xyz, ids.subarray(start, start + size));
    if (!faces)
      refuse(`The points of cell ${cell}, a convex point set, enclose no volume`, "Check their positions");
    for (const face of faces) {
      for (const corner of face) list.add(cursor.point(corner));
      list.end(cell);
    }
  }
  const faces = polyhedronFaces(list.finish(), cursor.count, memory);
  return { ...grid, types: retyped(grid.types, CONVEX_POINT_SET, POLYHEDRON), faces };
}

/** As in VTK, a quadratic polygon goes straight from each of its points to the next. */
export function withPolytopes(input: UnstructuredGrid, memory: Memory): UnstructuredGrid {
  const grid = withHulls(input, memory);
  if (!grid.types.includes(QUADRATIC_POLYGON)) return grid;
  const cursor = new CellCursor(grid);
  const connectivity = memory.empty(Int32Array, cursor.moveTo(0).ids.length);
  connectivity.set(cursor.ids);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, start, size } = cursor.moveTo(cell);
    if (type !== QUADRATIC_POLYGON) continue;
    const corners = cornerCountOf(cursor, cell);
    for (let at = 0; at < size; at++) connectivity[start + at] = cursor.point((at >> 1) + (at & 1) * corners);
  }
  return {
    ...grid,
    types: retyped(grid.types, QUADRATIC_POLYGON, POLYGON),
    cells: { ...grid.cells, connectivity },
  };
}

/** The same grid with each high-order cell cut down to its corners. Convex point sets become polyhedra. */
export function withHighOrderCorners(input: UnstructuredGrid, memory: Memory): UnstructuredGrid {
  const grid = withHulls(input, memory);
  const cursor = new CellCursor(grid);
  const bases = new CellBases(grid, memory);
  const list = new CellList(memory);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, size } = cursor.moveTo(cell);
    const isCut = isHighOrder(type) && size > 0;
    // A cell that does not fit its type is refused.
    if (isCut && !isPolytope(type)) bases.shapeOf(cell);
    const corners = (isCut && CELL_SIZES[linearTypeOf(type)]) || cornerCountOf(cursor, cell);
    for (let corner = 0; corner < corners; corner++) list.add(cursor.point(corner));
    list.end(cell, isCut ? linearTypeOf(type) : size > 0 ? type : EMPTY_CELL);
  }
  const { sources: _, ...cells } = list.finish();
  const [pointData, cellData] = [grid.pointData, grid.cellData].map(withoutShapeArrays);
  return { ...grid, cells, types: list.types(), pointData, cellData };
}
