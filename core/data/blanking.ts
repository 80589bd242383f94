import { onlyFor } from "../narrowing/guard.ts";
import { dataArray } from "./array.ts";
import { withCellData } from "./attributes.ts";
import { cellCount, cellDimensions, pointDimensions } from "./counts.ts";
import { isStructured, type Leaf } from "./dataset.ts";
import { GHOST_ARRAY, ghostsOf, HIDDEN_CELL, HIDDEN_POINT } from "./ghosts.ts";
import { heap } from "./memory.ts";

/** Hides each cell of a structured grid that has a hidden point, so that kernels need only look at cells. */
export function settleGhosts(grid: Leaf): Leaf {
  if (!isStructured(grid)) return grid;
  onlyFor("structured");
  const points = ghostsOf(grid, "POINTS", heap);
  if (!points?.some((flags) => flags & HIDDEN_POINT)) return grid;
  const cells = new Uint8Array(ghostsOf(grid, "CELLS", heap) ?? new Uint8Array(cellCount(grid)));
  const [px, py] = pointDimensions(grid.extent);
  const [cx, cy, cz] = cellDimensions(grid.extent);
  for (let point = 0; point < points.length; point++) {
    if (!(points[point] & HIDDEN_POINT)) continue;
    // The point is one of eight corners of each cell around it.
    for (let corner = 0; corner < 8; corner++) {
      const i = (point % px) - (corner & 1);
      const j = (Math.floor(point / px) % py) - ((corner >> 1) & 1);
      const k = Math.floor(point / px / py) - (corner >> 2);
      const isInGrid = i >= 0 && j >= 0 && k >= 0 && i < cx && j < cy && k < cz;
      if (isInGrid) cells[i + cx * (j + cy * k)] |= HIDDEN_CELL;
    }
  }
  return withCellData(grid, dataArray(GHOST_ARRAY, cells));
}
