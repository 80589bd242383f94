import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf, pointsOf } from "../../data/points.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { boxVolume } from "./form.kernel.ts";

/** So many cells of a curvilinear grid are asked. A prime, so that they do not line up in the grid. */
const ASKED = 61;

/** Whether a grid is a volume whose i, j and k turn like a left hand. */
export function isMirroredGrid(grid: StructuredGrid, memory: Memory): boolean {
  const [nx, ny, nz] = pointDimensions(grid.extent);
  if (Math.min(nx, ny, nz) < 2) return false;
  if (grid.kind !== "curvilinear") {
    const { axes, direction } = latticeOf(grid, memory);
    const volume = boxVolume(Float64Array.of(0, 0, 0, ...direction), 0, 1, 2, 3);
    return axes.reduce((sign, ticks) => sign * Math.sign(ticks[ticks.length - 1] - ticks[0]), volume) < 0;
  }
  onlyFor("curvilinear");
  // Any one cell may be collapsed, at a pole or where a layer thins out. So a spread of them votes, from opposite corners.
  const xyz = pointsOf(grid, memory);
  const [cx, cy, cz] = cellDimensions(grid.extent);
  const layer = nx * ny;
  let votes = 0;
  for (let asked = 0; asked < ASKED; asked++) {
    const [i, j, k] = [cx, cy, cz].map((cells, axis) =>
      Math.floor((((asked * 7 ** axis) % ASKED) * cells) / ASKED),
    );
    const first = i + nx * j + layer * k;
    const last = first + 1 + nx + layer;
    const near = boxVolume(xyz, first, first + 1, first + nx, first + layer);
    votes += Math.sign(near - boxVolume(xyz, last, last - 1, last - nx, last - layer)) || 0;
  }
  return votes < 0;
}
