// Takes blocks out of an AMR hierarchy.
import { dataArray } from "../../data/array.ts";
import { withCellData } from "../../data/attributes.ts";
import { levelsAsBlocks } from "../../data/composite.ts";
import type { Amr, DataObject, Dataset, MultiBlock } from "../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, REFINED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";

export function asAmr(data: DataObject): Amr {
  if (data.kind === "amr") return data;
  throw new CatalyzeError(`It takes AMR data, but its input is ${quote(data.kind)}.`, {
    remedy: "Put it before any filter that makes new cells or moves points.",
  });
}

function uncovered(grid: Dataset, memory: Memory): Dataset {
  const ghosts = ghostsOf(grid, "CELLS", memory);
  if (!ghosts) return grid;
  const marks = memory.empty(Uint8Array, ghosts.length);
  for (let cell = 0; cell < marks.length; cell++) marks[cell] = ghosts[cell] & ~REFINED_CELL;
  return withCellData(grid, dataArray(GHOST_ARRAY, marks));
}

/**
 * The blocks that `keeps` accepts, by their level and their index in it, under a block for each level. They are whole
 * again: what covered their cells may be gone.
 */
export function selectAmrBlocks(
  amr: Amr,
  keeps: (level: number, index: number) => boolean,
  memory: Memory,
): MultiBlock {
  const counts: number[] = [];
  const blocks = amr.blocks.flatMap((block) => {
    const index = counts[block.level] ?? 0;
    counts[block.level] = index + 1;
    return keeps(block.level, index) ? [{ ...block, data: block.data && uncovered(block.data, memory) }] : [];
  });
  return levelsAsBlocks({ ...amr, blocks });
}
