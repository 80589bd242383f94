// A table that is itself a history, as PlotDataOverTime gives it, adds to a file only the rows that the file lacks.
import type { Floats } from "../../data/array.ts";
import type { Leaf } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { tupleRange } from "../../kernels/meshes/append.ts";
import { STEP_COLUMN } from "./kept-rows.ts";
import type { Rows } from "./rows.ts";

export function isHistory(leaf: Leaf): boolean {
  if (leaf.kind !== "table" || !leaf.isHistory) return false;
  const [step, time] = leaf.rowData;
  return step?.name === STEP_COLUMN && time?.name === "Time";
}

/** The rows of later steps than `last`, with their own steps and times. It takes no longer for a long history. */
export function rowsAfter(last: number, { arrays, count, block }: Rows, memory: Memory): Rows {
  const steps = floats(arrays[0], memory);
  let start = count;
  while (start > 0 && steps[start - 1] > last) start--;
  const [step, time, ...others] = arrays.map((array) => tupleRange(array, start, count));
  const moments: Floats[] = [floats(step, memory), floats(time, memory)];
  return { count: count - start, arrays: others, block, moments };
}
