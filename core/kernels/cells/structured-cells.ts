// The cells of a structured grid, written out.

import { HEXAHEDRON, VOXEL } from "../../data/cell-types.ts";
import { cellDimensions, pointCount, pointDimensions } from "../../data/counts.ts";
import type { CellArray, StructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { IDENTITY, latticeOf } from "../../data/points.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { idsWhere, placesOf } from "../ids/id-lists.ts";
import { structuredCell } from "./cell-cursor.ts";
import { CHUNK_CELLS, markRuns, writeRuns } from "./cell-runs.kernel.ts";
import { isMirroredGrid } from "./mirrored-grid.ts";

export interface ExplicitCells {
  readonly cells: CellArray;
  readonly types: Uint8Array;
  /** The grid's id of each point that the cells use. */
  readonly pointIds: Int32Array;
}

/**
 * The cells of a structured grid as a mesh must have them: with a positive volume, and a voxel from its least corner on.
 * Pixels and voxels must lie along the axes, so a turned image gives quads and hexahedra, as any grid does if `unaligned`.
 */
export function explicitCell(
  grid: StructuredGrid,
  memory: Memory,
  unaligned = false,
): { type: number; corners: Int32Array } {
  const turned =
    unaligned || (grid.kind === "image" && grid.direction.some((value, at) => value !== IDENTITY[at]));
  const { type, corners } = structuredCell(
    turned ? ({ extent: grid.extent, kind: "curvilinear" } as StructuredGrid) : grid,
  );
  // A bit for each axis along which the corners change places.
  let flips = 0;
  if (type === HEXAHEDRON) flips = isMirroredGrid(grid, memory) ? 4 : 0;
  else if (type === VOXEL && grid.kind !== "curvilinear") {
    for (const [axis, ticks] of latticeOf(grid, memory).axes.entries())
      flips |= Number(ticks[ticks.length - 1] < ticks[0]) << axis;
  }
  return { type, corners: corners.map((_, corner) => corners[corner ^ flips]) };
}

/** The cells at `cellIds`, on just the points that they use. It is fastest when the ids rise. */
export function explicitCells(grid: StructuredGrid, cellIds: Int32Array, memory: Memory): ExplicitCells {
  const { type, corners } = explicitCell(grid, memory);
  const size = corners.length;
  const count = cellIds.length;
  const [cellsX, cellsY] = cellDimensions(grid.extent);
  const [pointsX, pointsY] = pointDimensions(grid.extent);
  const used = memory.zeros(Uint8Array, pointCount(grid), true);
  const offsets = memory.empty(Int32Array, count + 1, true).fill(0, 0, 1);
  const connectivity = memory.empty(Int32Array, size * count, true);
  const types = memory.empty(Uint8Array, count, true);
  const layout = { cellIds, count, cellsX, cellsY, pointsX, pointsY, corners, size, type };
  const job = { ...layout, used, places: new Int32Array(0), offsets, connectivity, types };
  const chunks = Math.ceil(count / CHUNK_CELLS);
  inChunks({ markRuns }, job, chunks, memory);
  const pointIds = idsWhere(used, memory);
  const places = placesOf(pointIds, used.length, memory);
  inChunks({ writeRuns }, { ...job, places }, chunks, memory);
  memory.release(used);
  memory.release(places);
  return { cells: { offsets, connectivity }, types, pointIds };
}
