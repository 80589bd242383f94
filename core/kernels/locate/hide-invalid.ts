import { dataArray } from "../../data/array.ts";
import { findArray, withCellData, withPointData } from "../../data/attributes.ts";
import { cellCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, HIDDEN_CELL, HIDDEN_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { VALID_MASK } from "./probe.ts";

/** Hides the points that a probe found no cell for, and every cell that has one of them. */
export function hideInvalid<D extends Dataset>(data: D, memory: Memory): D {
  const valid = findArray(data.pointData, VALID_MASK)?.buffers[0] as Int8Array;
  const points = memory.zeros(Uint8Array, valid.length);
  const cells = memory.zeros(Uint8Array, cellCount(data));
  points.set(ghostsOf(data, "POINTS", memory) ?? []);
  cells.set(ghostsOf(data, "CELLS", memory) ?? []);
  if (valid.includes(0)) {
    for (let point = 0; point < valid.length; point++) if (!valid[point]) points[point] |= HIDDEN_POINT;
    const cursor = new CellCursor(data);
    for (let cell = 0; cell < cells.length; cell++) {
      const { ids, start, size } = cursor.moveTo(cell);
      let at = start;
      while (at < start + size && valid[ids[at]]) at++;
      if (at < start + size) cells[cell] |= HIDDEN_CELL;
    }
  }
  return withCellData(withPointData(data, dataArray(GHOST_ARRAY, points)), dataArray(GHOST_ARRAY, cells));
}
