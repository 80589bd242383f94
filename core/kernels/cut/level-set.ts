import { pointDimensions } from "../../data/counts.ts";
import {
  type Dataset,
  type Extent,
  type Image,
  isStructured,
  type RectilinearGrid,
  type StructuredGrid,
} from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { facesOf, isMirrored } from "./cases.ts";
import type { Cut } from "./cut.ts";
import type { Level } from "./signs.ts";
import { cutStructured } from "./structured.ts";
import { cutUnstructured } from "./unstructured.ts";
import { needsWelding, weld } from "./weld.ts";

function firstCellOf(grid: Image | RectilinearGrid): Image | RectilinearGrid {
  const [i, , j, , k] = grid.extent;
  const extent: Extent = [i, i + 1, j, j + 1, k, k + 1];
  if (grid.kind === "image") return { ...grid, extent };
  const [x, y, z] = grid.coordinates.map((planes) => ({ ...planes, tuples: 2 }));
  return { ...grid, extent, coordinates: [x, y, z] };
}

/** Whether a grid's axes are left-handed. */
function isMirroredGrid(grid: StructuredGrid, memory: Memory): boolean {
  if (pointDimensions(grid.extent).some((points) => points < 2)) return false;
  // Any one cell tells: for a lattice the first, which is the cheapest, and otherwise one far from a pole or an axis.
  const sample = grid.kind === "curvilinear" ? grid : firstCellOf(grid);
  const cursor = new CellCursor(sample);
  const [nx, ny, nz] = pointDimensions(sample.extent).map((points) => points - 1);
  const middleCell = (nx >> 1) + nx * ((ny >> 1) + ny * (nz >> 1));
  cursor.moveTo(middleCell);
  return isMirrored(facesOf(cursor), cursor, pointsOf(sample, memory));
}

/**
 * Where a level meets a grid of the cells that `linearCells` gives: triangles in solids, segments in polygons and
 * vertices on lines. Triangles face the side below the level. Cells that `ghosts` marks as unowned are left out.
 */
export function levelSet(grid: Dataset, level: Level, ghosts: Uint8Array | undefined, memory: Memory): Cut {
  const topology = isStructured(grid)
    ? cutStructured(grid, level.signs, isMirroredGrid(grid, memory), memory)
    : cutUnstructured(grid, level.signs, memory);
  const along = memory.empty(Float64Array, topology.ends.length / 2);
  level.locate(topology.ends, along);
  const cut = { ...topology, along };
  return ghosts || needsWelding(along) ? weld(cut, ghosts, memory) : cut;
}
