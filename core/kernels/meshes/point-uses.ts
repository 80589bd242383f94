import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";

export const [IN_NO_CELL, IN_GHOSTS, IN_OWN_CELL] = [0, 1, 2];

/** For each point, whether no cell has it, only ghost cells, or a cell of the piece's own. */
export function pointUses(data: Dataset, memory: Memory): Uint8Array {
  const uses = memory.zeros(Uint8Array, pointCount(data));
  const ghosts = ghostsOf(data, "CELLS", memory);
  const cursor = new CellCursor(data);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    const use = ghosts && ghosts[cell] & DUPLICATE ? IN_GHOSTS : IN_OWN_CELL;
    for (let at = start; at < start + size; at++) uses[ids[at]] = Math.max(uses[ids[at]], use);
  }
  return uses;
}
