import { type DataArray, type Floats, withValues } from "../../data/array.ts";
import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { CellCursor } from "../cells/cell-cursor.ts";

/** Gives each point the mean of the cells around it, as floats. Hidden cells do not count. */
export function cellToPoint(data: Dataset, array: DataArray, memory: Memory): DataArray {
  const { components } = array;
  const values = floats(array, memory);
  const ghosts = ghostsOf(data, "CELLS", memory);
  const uses = memory.zeros(Int32Array, pointCount(data));
  const sums = memory.zeros(Float64Array, uses.length * components);
  const cursor = new CellCursor(data);
  for (let cell = 0; cell < cursor.count; cell++) {
    if (ghosts && ghosts[cell] & HIDDEN_CELL) continue;
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) {
      const point = ids[at];
      uses[point]++;
      for (let component = 0; component < components; component++) {
        sums[point * components + component] += values[cell * components + component];
      }
    }
  }
  const means: Floats = array.type === "Float32" ? memory.empty(Float32Array, sums.length) : sums;
  for (let point = 0, at = 0; point < uses.length; point++) {
    for (let component = 0; component < components; component++, at++)
      means[at] = sums[at] / (uses[point] || 1);
  }
  return withValues(array, means);
}
