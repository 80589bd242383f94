import { POLYGON, TRIANGLE_STRIP } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, Dataset } from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { isHighOrder } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { CORNER_TYPES } from "../../kernels/boundary/quadratic-faces.ts";
import { LINEAR_DIMENSIONS } from "../../kernels/cells/cell-shapes.ts";
import { mirrorCells } from "./mirror-cells.ts";

/** A mesh with the cells that its mirror image across an axis must have. A structured grid has no order to change. */
export function mirrored(data: Dataset, axis: number, memory: Memory): Dataset {
  if (data.kind === "unstructured") {
    const isKnown = data.types.every(
      (type) => type === 0 || isHighOrder(type) || LINEAR_DIMENSIONS[CORNER_TYPES[type]] >= 0,
    );
    return isKnown ? { ...data, ...mirrorCells(data, axis, memory) } : data;
  }
  if (data.kind !== "polydata") return data;
  function turned(cells: CellArray, type: number): CellArray {
    const types = memory.empty(Uint8Array, lengthOf(cells)).fill(type);
    return mirrorCells({ ...EMPTY_UNSTRUCTURED, cells, types }, axis, memory).cells;
  }
  return { ...data, polys: turned(data.polys, POLYGON), strips: turned(data.strips, TRIANGLE_STRIP) };
}
