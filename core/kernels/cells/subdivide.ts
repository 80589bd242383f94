// The one place where the feature HighOrderCells turns a grid into the linear cells that the shared kernels take.

import { POLYHEDRON } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { areAllLinear, isHighOrder, isPolytope, QUADRATIC_POLYGON } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import { checkOutputSize } from "../arrays/output-limit.ts";
import { pickArrays } from "../arrays/transfer.ts";
import { CellBases, linearTypeOf } from "../bases/cell-bases.ts";
import { shapeOf } from "../bases/shapes.ts";
import { everyId } from "../ids/id-lists.ts";
import { CellList, polyhedronFaces } from "./cell-list.ts";
import { LINEAR_DIMENSIONS } from "./cell-shapes.ts";
import { LOWER_THE_LEVEL } from "./patch-patterns.ts";
import { onAddedPoints, RECIPE } from "./patch-values.ts";
import { Subdivider } from "./subdivider.ts";

const MOST_CELLS = 50_000_000;

/** The greatest degree of a grid's high-order cells, and that of its other ones. Each is 0 if none of them is curved. */
export function greatestDegrees(grid: UnstructuredGrid, memory: Memory): [highOrder: number, others: number] {
  const { types, cells } = grid;
  if (areAllLinear(types)) return [0, 0];
  let bases: CellBases | undefined;
  let highOrder = 0;
  let others = 0;
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell];
    if (!isHighOrder(type)) {
      if (type !== types[cell - 1] && shapeOf(type)?.quadratic) others = 2;
    } else if (isPolytope(type) || cells.offsets[cell] === cells.offsets[cell + 1]) {
      highOrder = Math.max(highOrder, type === QUADRATIC_POLYGON ? 2 : 1);
    } else {
      bases ??= new CellBases(grid, memory);
      highOrder = Math.max(highOrder, bases.shapeOf(cell).degree);
    }
  }
  return [highOrder, others];
}

/** The steps along each edge that split a grid's cells at their nodes. */
export function ownDivisions(grid: UnstructuredGrid, memory: Memory): number {
  return Math.max(1, ...greatestDegrees(grid, memory));
}

/** Room for about as many cells as the grid will have. It refuses too many before any is made. */
function listFor({ types }: UnstructuredGrid, divisions: number, memory: Memory): CellList {
  let cells = 0;
  let corners = 0;
  for (const own of types) {
    const type = isHighOrder(own) ? linearTypeOf(own) : own;
    const dimension = shapeOf(type)?.dimension ?? Math.min(2, LINEAR_DIMENSIONS[type]);
    const count = divisions ** Math.max(0, dimension);
    cells += count;
    corners += count * (shapeOf(type)?.affine ? dimension + 1 : 2 ** Math.max(0, dimension));
  }
  checkOutputSize(cells, "cells", LOWER_THE_LEVEL, MOST_CELLS);
  return new CellList(memory, cells, corners);
}

export interface Subdivided {
  /** It starts with the input's points, and has all of its arrays but those that gave the cells their shape. */
  readonly grid: UnstructuredGrid;
  /** The input cell that each cell came from. */
  readonly sources: Int32Array;
}

/** How a cell that the subdivider is at gets into the result. `faces` takes those of a polyhedron. */
export type Divide = (subdivider: Subdivider, cells: CellList, faces: CellList, source: number) => void;

/** Adds a solid as one polyhedron, whose faces `add` makes. */
export function addPolyhedron(
  subdivider: Subdivider,
  add: "addFace" | "addRim",
  cells: CellList,
  faces: CellList,
  source: number,
): void {
  const first = faces.connectivity.length;
  for (const face of subdivider.rings.keys()) subdivider[add](face, faces, cells.length);
  for (const point of new Set(faces.connectivity.finish().subarray(first))) cells.add(point);
  cells.end(source, POLYHEDRON);
}

export const divideWholly: Divide = (subdivider, cells, faces, source) => {
  if (subdivider.dimension === 3 && !subdivider.shape)
    addPolyhedron(subdivider, "addFace", cells, faces, source);
  else subdivider.addCell(cells);
};

/**
 * The same data on simple linear cells, with so many steps along every edge, also those of cells that are linear
 * already. So the new cells meet face to face, here and in any other piece with the same `divisions`.
 */
export function subdivide(
  input: UnstructuredGrid,
  memory: Memory,
  divisions = ownDivisions(input, memory),
  divide = divideWholly,
  list = listFor(input, divisions, memory),
): Subdivided {
  const faces = new CellList(memory);
  const subdivider = new Subdivider(input, divisions, memory);
  for (let cell = 0; cell < input.types.length; cell++) {
    divide(subdivider.moveTo(cell), list, faces, cell);
    checkOutputSize(list.length, "cells", LOWER_THE_LEVEL, 2 * MOST_CELLS);
  }
  const { sources, ...cells } = list.finish();
  const added = subdivider.points.finish();
  const pointIds = everyId(input.points.tuples + added.recipes.length / RECIPE, memory);
  const grid: UnstructuredGrid = {
    kind: "unstructured",
    ...onAddedPoints(input, added, pointIds, memory),
    cells,
    types: list.types(),
    faces: polyhedronFaces(faces.finish(), sources.length, memory),
    cellData: pickArrays(withoutShapeArrays(input.cellData), sources, memory),
    fieldData: input.fieldData,
  };
  return { grid, sources };
}
