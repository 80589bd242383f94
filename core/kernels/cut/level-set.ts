import { type Dataset, isStructured } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { isMirroredGrid } from "../cells/mirrored-grid.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import type { Cut, CutTopology } from "./cut.ts";
import type { Level } from "./signs.ts";
import { cutStructured } from "./structured.ts";
import { cutUnstructured } from "./unstructured.ts";
import { needsWelding, weld } from "./weld.ts";

function topologyOf(grid: Dataset, level: Level, memory: Memory): CutTopology {
  if (isStructured(grid)) {
    onlyFor("structured");
    return cutStructured(grid, level, isMirroredGrid(grid, memory), memory);
  }
  onlyFor("mesh");
  return shortcutFor(cutUnstructured, memory)(grid, level, memory);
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
