// The box of a structured piece's own cells.
import { cellCount, cellDimensions } from "../../data/counts.ts";
import type { Extent, StructuredGrid } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { eachRowOf } from "../meshes/stitch.ts";

const NOTHING: Extent = [0, -1, 0, -1, 0, -1];

/** `ownedExtent`, but empty for a grid that is all ghosts. */
export function extentOfOwnCells(grid: StructuredGrid, memory: Memory): Extent {
  const isAllGhosts = ghostsOf(grid, "CELLS", memory)?.every((marks) => marks & DUPLICATE);
  return isAllGhosts ? NOTHING : ownedExtent(grid, memory);
}

/** Whether the grid's own cells are other than all those of that extent, so that cropping cannot part them from its ghosts. */
export function isRagged(grid: StructuredGrid, memory: Memory): boolean {
  const marks = ghostsOf(grid, "CELLS", memory);
  if (!marks) return false;
  const extent = extentOfOwnCells(grid, memory);
  let [own, inside] = [0, 0];
  for (let cell = 0; cell < marks.length; cell++) own += ~marks[cell] & DUPLICATE;
  eachRowOf(extent, grid.extent, cellDimensions, (start, end) => {
    for (let cell = start; cell < end; cell++) inside += ~marks[cell] & DUPLICATE;
  });
  return own !== inside || own !== cellCount({ ...grid, extent });
}
