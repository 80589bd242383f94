// The cells of a structured grid, written out.
import { cellDimensions, pointCount, pointDimensions } from "../../data/counts.ts";
import type { CellArray, StructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { IDENTITY } from "../../data/points.ts";
import { idsWhere, placesOf } from "../ids/id-lists.ts";
import { structuredCell } from "./cell-cursor.ts";

export interface ExplicitCells {
  readonly cells: CellArray;
  readonly types: Uint8Array;
  /** The grid's id of each point that the cells use. */
  readonly pointIds: Int32Array;
}

/** Pixels and voxels must lie along the axes, so a turned image gives quads and hexahedra. */
function explicitCell(grid: StructuredGrid): { type: number; corners: Int32Array } {
  const turned = grid.kind === "image" && grid.direction.some((value, at) => value !== IDENTITY[at]);
  return structuredCell(turned ? ({ extent: grid.extent, kind: "curvilinear" } as StructuredGrid) : grid);
}

/** Calls `visit` for each stretch of `cellIds` that follow one another in a row of the grid. */
function eachRun(
  { extent }: StructuredGrid,
  cellIds: Int32Array,
  visit: (firstPoint: number, length: number, at: number) => void,
): void {
  const [cellsX, cellsY] = cellDimensions(extent);
  const [pointsX, pointsY] = pointDimensions(extent);
  for (let at = 0, length = 0; at < cellIds.length; at += length) {
    const cell = cellIds[at];
    const row = (cell / cellsX) | 0;
    const i = cell - row * cellsX;
    const most = Math.min(cellsX - i, cellIds.length - at);
    for (length = 1; length < most && cellIds[at + length] === cell + length; ) length++;
    visit(i + pointsX * (row + ((row / cellsY) | 0) * (pointsY - cellsY)), length, at);
  }
}

function markRows(used: Uint8Array, rows: Int32Array, firstPoint: number, length: number): void {
  for (let row = 0; row < rows.length; row++) {
    const start = firstPoint + rows[row];
    for (let point = start; point < start + length; point++) used[point] = 1;
  }
}

/**
 * Points in a row keep their order, so each cell of a run is the first one with every id raised by its place.
 * The usual cell has its eight ids spelled out, which keeps them in registers.
 */
function repeatCell(ids: Int32Array, start: number, size: number, length: number): void {
  if (size !== 8) {
    for (let at = start + size; at < start + size * length; at++) ids[at] = ids[at - size] + 1;
    return;
  }
  const p0 = ids[start];
  const p1 = ids[start + 1];
  const p2 = ids[start + 2];
  const p3 = ids[start + 3];
  const p4 = ids[start + 4];
  const p5 = ids[start + 5];
  const p6 = ids[start + 6];
  const p7 = ids[start + 7];
  for (let place = 1, at = start + 8; place < length; place++, at += 8) {
    ids[at] = p0 + place;
    ids[at + 1] = p1 + place;
    ids[at + 2] = p2 + place;
    ids[at + 3] = p3 + place;
    ids[at + 4] = p4 + place;
    ids[at + 5] = p5 + place;
    ids[at + 6] = p6 + place;
    ids[at + 7] = p7 + place;
  }
}

/** The cells at `cellIds`, on just the points that they use. It is fastest when the ids rise. */
export function explicitCells(grid: StructuredGrid, cellIds: Int32Array, memory: Memory): ExplicitCells {
  const { type, corners } = explicitCell(grid);
  const size = corners.length;
  const used = memory.zeros(Uint8Array, pointCount(grid));
  const [pointsX] = pointDimensions(grid.extent);
  const rows = corners.filter((corner) => corner % pointsX === 0);
  eachRun(grid, cellIds, (firstPoint, length) =>
    markRows(used, rows, firstPoint, Math.min(length + 1, pointsX)),
  );
  const pointIds = idsWhere(used, memory);
  const places = placesOf(pointIds, used.length, memory);
  const connectivity = memory.empty(Int32Array, size * cellIds.length);
  eachRun(grid, cellIds, (firstPoint, length, at) => {
    for (let corner = 0; corner < size; corner++) {
      connectivity[size * at + corner] = places[firstPoint + corners[corner]];
    }
    repeatCell(connectivity, size * at, size, length);
  });
  memory.release(used);
  memory.release(places);
  const types = memory.empty(Uint8Array, cellIds.length).fill(type);
  return { cells: uniformCells(connectivity, size, memory), types, pointIds };
}
