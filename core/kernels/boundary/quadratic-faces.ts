// The faces of quadratic solids, which are quadratic triangles and quads.

import {
  BIQUADRATIC_QUAD,
  CELL_SIZES,
  QUADRATIC_EDGE,
  QUADRATIC_QUAD,
  QUADRATIC_TRIANGLE,
} from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { hasHighOrderCells } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { CellList } from "../cells/cell-list.ts";
import { type Faces, SOLID_FACES } from "../cells/cell-shapes.ts";
import { withHighOrderCorners } from "../cells/polytopes.ts";
import { subdivisionOf } from "../cells/quadratic-cells.ts";

/** By cell type: the type that a quadratic cell's corners make. Any other type is its own. */
export const CORNER_TYPES = CELL_SIZES.map((_, type) => subdivisionOf(type)?.cells[0].type ?? type);

/** The types of quadratic cells that are not solids, by their number of points. */
export const FLAT_QUADRATIC_TYPES: Readonly<Record<number, number>> = {
  3: QUADRATIC_EDGE,
  6: QUADRATIC_TRIANGLE,
  8: QUADRATIC_QUAD,
  9: BIQUADRATIC_QUAD,
};

/** The faces of a solid of a fixed shape. A quadratic one lists its corners, its edges' middles, and any centre. */
export function facesOfType(type: number): Faces | undefined {
  const nodes = subdivisionOf(type)?.nodes.slice(0, CELL_SIZES[type]);
  if (!nodes) return SOLID_FACES[type];
  const amid = (corners: readonly number[]): number =>
    nodes.findIndex((node) => node.length === corners.length && node.every((each) => corners.includes(each)));
  return SOLID_FACES[CORNER_TYPES[type]]?.map((face) => {
    const middles = face.map((corner, at) => amid([corner, face[(at + 1) % face.length]]));
    return [...face, ...middles, amid(face)].filter((node) => node >= 0);
  });
}

/** The same grid with each curved cell cut down to its corners. */
export function cornerCells(grid: UnstructuredGrid, memory: Memory): UnstructuredGrid {
  if (hasHighOrderCells(grid.types)) {
    onlyFor({ feature: "HighOrderCells" });
    return cornerCells(withHighOrderCorners(grid, memory), memory);
  }
  const { offsets, connectivity } = grid.cells;
  const list = new CellList(memory);
  for (let cell = 0; cell < grid.types.length; cell++) {
    const type = CORNER_TYPES[grid.types[cell]];
    const end = CELL_SIZES[type] ? offsets[cell] + CELL_SIZES[type] : offsets[cell + 1];
    for (let at = offsets[cell]; at < end; at++) list.add(connectivity[at]);
    list.end(cell, type);
  }
  const { sources: _, ...cells } = list.finish();
  return { ...grid, cells, types: list.types() };
}
