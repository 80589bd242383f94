import { dataArray } from "../../data/array.ts";
import { cellCount } from "../../data/counts.ts";
import { type Dataset, isStructured, POLY_PARTS, type UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { withScratch } from "../arrays/scratch.ts";
import { copyShifted, joinCells } from "../cells/cell-arrays.ts";
import { CellCursor, structuredCell } from "../cells/cell-cursor.ts";
import { explicitCells } from "../cells/structured-cells.ts";
import { everyId } from "../ids/id-lists.ts";

/** The cells of any dataset, written out. */
function typedCells(data: Dataset, memory: Memory): Pick<UnstructuredGrid, "cells" | "types"> {
  if (data.kind === "unstructured") return data;
  if (data.kind !== "polydata") return explicitCells(data, everyId(cellCount(data), memory), memory);
  const cursor = new CellCursor(data);
  const types = memory.empty(Uint8Array, cursor.count);
  for (let cell = 0; cell < cursor.count; cell++) types[cell] = cursor.moveTo(cell).type;
  const parts = POLY_PARTS.map((part) => data[part]).filter((cells) => cells.offsets.length > 1);
  return { cells: parts.length === 1 ? parts[0] : joinCells(parts, [], memory), types };
}

/** The sizes of all cells together. */
function cornerCount(data: Dataset): number {
  if (isStructured(data)) return cellCount(data) * structuredCell(data).corners.length;
  const lists = data.kind === "polydata" ? POLY_PARTS.map((part) => data[part]) : [data.cells];
  return lists.reduce((sum, { connectivity }) => sum + connectivity.length, 0);
}

/** The cells of all inputs, with the point ids of each raised by its entry in `shifts`. It writes out one at a time. */
export function joinTypedCells(
  inputs: readonly Dataset[],
  shifts: readonly number[],
  memory: Memory,
): Pick<UnstructuredGrid, "cells" | "types"> {
  const total = (count: (data: Dataset) => number): number =>
    inputs.reduce((sum, data) => sum + count(data), 0);
  const types = memory.empty(Uint8Array, total(cellCount));
  const offsets = memory.empty(Int32Array, types.length + 1);
  const connectivity = memory.empty(Int32Array, total(cornerCount));
  offsets[0] = 0;
  let first = 0;
  for (const [at, input] of inputs.entries()) {
    withScratch(memory, (scratch) => {
      const own = typedCells(input, scratch);
      types.set(own.types, first);
      copyShifted(own.cells.connectivity, shifts[at], connectivity, offsets[first]);
      copyShifted(own.cells.offsets, offsets[first], offsets, first);
      first += own.types.length;
    });
  }
  return { cells: { offsets, connectivity }, types };
}

/** The same points and cells under the same ids, written out. Arrays are shared, and blanked cells stay, marked. */
export function toUnstructured(data: Dataset, memory: Memory): UnstructuredGrid {
  if (data.kind === "unstructured") return data;
  const { pointData, cellData, fieldData } = data;
  const { cells, types } = typedCells(data, memory);
  const points = "points" in data ? data.points : dataArray("Points", pointsOf(data, memory), 3);
  return { kind: "unstructured", points, cells, types, pointData, cellData, fieldData };
}
