// The bits of VTK's `vtkGhostType` array, which marks points and cells that must not count.
import { type Association, arraysOf, findArray } from "./attributes.ts";
import { cellDimensions } from "./counts.ts";
import type { DataObject, Extent, StructuredGrid } from "./dataset.ts";
import type { Memory } from "./memory.ts";
import { interleaved } from "./values.ts";

export const GHOST_ARRAY = "vtkGhostType";
/** While a filter runs on pieces that were made one mesh, it says which of them each cell came from. */
export const PIECE_ARRAY = "vtkPiece";

/** A copy of a point or cell that another rank or block owns. */
export const DUPLICATE = 1;
export const HIDDEN_POINT = 2;
/** A finer AMR level covers this cell. */
export const REFINED_CELL = 8;
export const HIDDEN_CELL = 32;

/** Cells that are not part of the domain at all. */
export const BLANKED_CELL = REFINED_CELL | HIDDEN_CELL;
/** Cells and points that sums, ranges and pictures leave out. */
export const UNOWNED_CELL = BLANKED_CELL | DUPLICATE;
export const UNOWNED_POINT = HIDDEN_POINT | DUPLICATE;

/**
 * The ghost bits of each point or cell, when there are any. Grids that enter a pipeline have passed
 * `settleGhosts`, so a cell with a hidden point is marked as hidden too.
 */
export function ghostsOf(data: DataObject, association: Association, memory: Memory): Uint8Array | undefined {
  const array = findArray(arraysOf(data, association), GHOST_ARRAY);
  return array?.type === "UInt8" ? (interleaved(array, memory) as Uint8Array) : undefined;
}

/** A structured grid's extent without its layers of duplicate cells. */
export function ownedExtent(grid: StructuredGrid, memory: Memory): Extent {
  const { extent } = grid;
  const ghosts = ghostsOf(grid, "CELLS", memory);
  const owned = (flags: number): boolean => !(flags & DUPLICATE);
  if (!ghosts?.some(owned)) return extent;
  const [nx, ny] = cellDimensions(extent);
  const indicesOf = (cell: number): number[] => [
    cell % nx,
    Math.floor(cell / nx) % ny,
    Math.floor(cell / nx / ny),
  ];
  const first = indicesOf(ghosts.findIndex(owned));
  const last = indicesOf(ghosts.findLastIndex(owned));
  const ranges = [0, 1, 2].map((axis) => {
    const [start, end] = extent.slice(2 * axis);
    // A cell ends one point after it starts, unless its axis is flat.
    return [start + first[axis], Math.min(start + last[axis] + 1, end)];
  });
  return ranges.flat() as unknown as Extent;
}
