import { pointDimensions } from "../../data/counts.ts";
import { type Dataset, isStructured, type StructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { facesOf, isMirrored } from "./cases.ts";
import type { Cut, CutTopology } from "./cut.ts";
import type { Level } from "./signs.ts";
import { cutStructured } from "./structured.ts";
import { cutUnstructured } from "./unstructured.ts";
import { needsWelding, weld } from "./weld.ts";

/** Whether a grid's axes are left-handed. */
function isMirroredGrid(grid: StructuredGrid, memory: Memory): boolean {
  const [nx, ny, nz] = pointDimensions(grid.extent).map((points) => points - 1);
  if (Math.min(nx, ny, nz) < 1) return false;
  if (grid.kind !== "curvilinear") {
    const { axes, direction } = latticeOf(grid, memory);
    const [a, b, c, d, e, f, g, h, i] = direction;
    const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
    return axes.reduce((sign, [first, second]) => sign * Math.sign(second - first), determinant) < 0;
  }
  onlyFor("curvilinear");
  // Any one cell tells, and the middle one is far from a pole or an axis.
  const cursor = new CellCursor(grid).moveTo((nx >> 1) + nx * ((ny >> 1) + ny * (nz >> 1)));
  return isMirrored(facesOf(cursor), cursor, floats(grid.points, memory));
}

function topologyOf(grid: Dataset, level: Level, memory: Memory): CutTopology {
  if (isStructured(grid)) {
    onlyFor("structured");
    return cutStructured(grid, level, isMirroredGrid(grid, memory), memory);
  }
  onlyFor("mesh");
  return shortcutFor(cutUnstructured, memory)(grid, level.signs, memory);
}

/**
 * Where a level meets a grid of the cells that `linearCells` gives: triangles in solids, segments in polygons and
 * vertices on lines. Triangles face the side below the level. Cells that `ghosts` marks as unowned are left out.
 */
export function levelSet(grid: Dataset, level: Level, ghosts: Uint8Array | undefined, memory: Memory): Cut {
  const topology = topologyOf(grid, level, memory);
  const along = memory.empty(Float64Array, topology.ends.length / 2, true);
  level.locate(topology.ends, along);
  const cut = { ...topology, along };
  return ghosts || shortcutFor(needsWelding, memory)(along) ? weld(cut, ghosts, memory) : cut;
}
