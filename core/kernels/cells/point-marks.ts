import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf, HIDDEN_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "./cell-cursor.ts";

/** The points' ghost marks, where a point that only blanked cells have is hidden too. */
export function pointMarks(data: Dataset, memory: Memory): Uint8Array | undefined {
  const own = ghostsOf(data, "POINTS", memory);
  const ofCells = ghostsOf(data, "CELLS", memory);
  if (!ofCells?.some((mark) => mark & BLANKED_CELL)) return own;
  const marks = memory.empty(Uint8Array, pointCount(data)).fill(HIDDEN_POINT);
  const cursor = new CellCursor(data);
  for (let cell = 0; cell < cursor.count; cell++) {
    if (ofCells[cell] & BLANKED_CELL) continue;
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) marks[ids[at]] = own ? own[ids[at]] : 0;
  }
  return marks;
}
