// Makes the part of a job that lists cells, and says what a kernel found wrong with them.
import type { TypedArray } from "../../data/array.ts";
import { checkIndices } from "../../data/check-indices.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { shared } from "../chunks/in-chunks.ts";
import type { ListJob } from "./sound-cells.kernel.ts";

/** Offsets and types are often implied, and so plain, beside a connectivity that threads can read. Then a copy pays. */
export function besideCells<T extends TypedArray>(array: T, { connectivity }: CellArray, memory: Memory): T {
  return memory.engine?.holds(connectivity) ? shared(array, memory) : array;
}

export function listJob(list: CellArray, points: number, memory: Memory): ListJob {
  const { connectivity } = list;
  const offsets = besideCells(list.offsets, list, memory);
  return {
    offsets,
    connectivity,
    cells: lengthOf(list),
    points,
    length: connectivity.length,
    fault: new Int32Array(1),
  };
}

export function cellJob(
  { cells, points, types }: UnstructuredGrid,
  memory: Memory,
): ListJob & { types: Uint8Array } {
  return { ...listJob(cells, points.tuples, memory), types: besideCells(types, cells, memory) };
}

export function refuseOffsets(): never {
  refuse('"offsets" fall, or reach outside "connectivity"', "Give offsets that rise from 0 to its length");
}

/** Says what is wrong with the cells, if a kernel has found that something is. */
export function refuseFault({ fault }: Pick<ListJob, "fault">, data: Dataset): void {
  if (fault[0] === 0) return;
  checkIndices(data);
  refuseOffsets();
}
