import { dataArray } from "../data/array.ts";
import { cellCount } from "../data/counts.ts";
import { type Dataset, POLY_PARTS, type PolyData, type UnstructuredGrid } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import { pointsOf } from "../data/points.ts";
import { joinCells } from "./cell-arrays.ts";
import { CellCursor } from "./cell-cursor.ts";
import { everyId } from "./id-lists.ts";
import { explicitCells } from "./structured-cells.ts";

function typedCells(data: PolyData, memory: Memory): Pick<UnstructuredGrid, "cells" | "types"> {
  const cursor = new CellCursor(data);
  const types = memory.empty(Uint8Array, cursor.count);
  for (let cell = 0; cell < cursor.count; cell++) types[cell] = cursor.moveTo(cell).type;
  const parts = POLY_PARTS.map((part) => data[part]).filter((cells) => cells.offsets.length > 1);
  return { cells: parts.length === 1 ? parts[0] : joinCells(parts, [], memory), types };
}

/** The same points and cells under the same ids, written out. Arrays are shared, and blanked cells stay, marked. */
export function toUnstructured(data: Dataset, memory: Memory): UnstructuredGrid {
  if (data.kind === "unstructured") return data;
  const { pointData, cellData, fieldData } = data;
  const { cells, types } =
    data.kind === "polydata"
      ? typedCells(data, memory)
      : explicitCells(data, everyId(cellCount(data), memory), memory);
  const points = "points" in data ? data.points : dataArray("Points", pointsOf(data, memory), 3);
  return { kind: "unstructured", points, cells, types, pointData, cellData, fieldData };
}
