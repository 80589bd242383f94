import { pointCount } from "../data/counts.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import { CellCursor } from "./cell-cursor.ts";

/** Point `p` belongs to the cells from `cells[offsets[p]]` to before `cells[offsets[p + 1]]`, in rising order. */
export interface PointCells {
  readonly offsets: Int32Array;
  readonly cells: Int32Array;
}

/** The cells around each point. A cell that names a point twice is listed twice. */
export function pointCells(data: Dataset, memory: Memory): PointCells {
  const cursor = new CellCursor(data);
  const offsets = memory.zeros(Int32Array, pointCount(data) + 1);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) offsets[ids[at]]++;
  }
  for (let point = 1; point < offsets.length; point++) offsets[point] += offsets[point - 1];
  // Each offset now marks the end of its list. Filling backwards leaves it at the start.
  const cells = memory.empty(Int32Array, offsets[offsets.length - 1]);
  for (let cell = cursor.count - 1; cell >= 0; cell--) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) cells[--offsets[ids[at]]] = cell;
  }
  return { offsets, cells };
}
