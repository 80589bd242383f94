import { type CurvilinearGrid, type Dataset, isStructured } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { IRREGULAR } from "../cells/form.kernel.ts";
import { formAt } from "../cells/form.ts";
import { isMirroredGrid } from "../cells/mirrored-grid.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import type { Cut, CutTopology } from "./cut.ts";
import type { Level } from "./signs.ts";
import { cutStructured } from "./structured.ts";
import { cutListed, cutUnstructured } from "./unstructured.ts";
import { needsWelding, weld } from "./weld.ts";

/** The sweep knows no positions. So if it has met a concave cell, the cells that it found are cut again one by one. */
function checked(
  swept: CutTopology,
  grid: CurvilinearGrid,
  level: Level,
  checksSolids: boolean,
  memory: Memory,
): CutTopology {
  onlyFor("curvilinear");
  const [, segments, triangles] = swept.simplices;
  const { sources } = checksSolids && triangles.sources.length > 0 ? triangles : segments;
  const cursor = new CellCursor(grid);
  const points = floats(grid.points, memory);
  const crossed = sources.filter((cell, at) => cell !== sources[at - 1]);
  const hasConcave = crossed.some((cell) => formAt(cursor.moveTo(cell), points) === IRREGULAR);
  return hasConcave ? cutListed(grid, crossed, level, memory) : swept;
}

function topologyOf(grid: Dataset, level: Level, checksSolids: boolean, memory: Memory): CutTopology {
  if (isStructured(grid)) {
    onlyFor("structured");
    const swept = cutStructured(grid, level, isMirroredGrid(grid, memory), memory);
    return grid.kind === "curvilinear" ? checked(swept, grid, level, checksSolids, memory) : swept;
  }
  onlyFor("mesh");
  return shortcutFor(cutUnstructured, memory)(grid, level, memory);
}

/**
 * Where a level meets a grid of the cells that `linearCells` gives: triangles in solids, segments in polygons and
 * vertices on lines. Triangles face the side below the level. Cells that `ghosts` marks as unowned are left out.
 * The hexahedra of a curvilinear grid are taken to be convex, but for `checksSolids`, which pays where few are crossed.
 */
export function levelSet(
  grid: Dataset,
  level: Level,
  ghosts: Uint8Array | undefined,
  memory: Memory,
  checksSolids = false,
): Cut {
  const topology = topologyOf(grid, level, checksSolids, memory);
  const along = memory.empty(Float64Array, topology.ends.length / 2, true);
  level.locate(topology.ends, along);
  const cut = { ...topology, along };
  return ghosts || shortcutFor(needsWelding, memory)(along) ? weld(cut, ghosts, memory) : cut;
}
