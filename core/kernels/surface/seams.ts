import { pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";

/** Marks the points of cells that another rank owns. If each rank leaves these alone, the pieces still meet. */
export function seamPoints(data: PolyData, memory: Memory): Uint8Array {
  const seam = memory.zeros(Uint8Array, pointCount(data));
  const ghosts = ghostsOf(data, "CELLS", memory);
  const cursor = new CellCursor(data);
  for (let cell = 0; ghosts && cell < cursor.count; cell++) {
    if (!(ghosts[cell] & DUPLICATE)) continue;
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) seam[ids[at]] = 1;
  }
  return seam;
}
