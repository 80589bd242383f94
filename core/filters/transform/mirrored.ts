import { POLYGON, TRIANGLE_STRIP } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, Dataset } from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { isHighOrder } from "../../data/high-order-types.ts";
import { CORNER_TYPES } from "../../kernels/boundary/quadratic-faces.ts";
import { LINEAR_DIMENSIONS } from "../../kernels/cells/cell-shapes.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { mirrorCells } from "./mirror-cells.ts";

/** A runtime without that feature only passes such cells on, and so leaves their numbering as it is. */
function hasHighOrderCells({ feature }: LeafContext): boolean {
  try {
    return !!feature("HighOrderCells", "It");
  } catch {
    return false;
  }
}

/** A mesh with the cells that its mirror image across an axis must have. A structured grid has no order to change. */
export function mirrored(data: Dataset, axis: number, context: LeafContext): Dataset {
  if (data.kind === "unstructured") {
    const turnsHighOrder = hasHighOrderCells(context);
    const isKnown = data.types.every((type) =>
      isHighOrder(type) ? turnsHighOrder : type === 0 || LINEAR_DIMENSIONS[CORNER_TYPES[type]] >= 0,
    );
    return isKnown ? { ...data, ...mirrorCells(data, axis, context) } : data;
  }
  if (data.kind !== "polydata") return data;
  function turned(cells: CellArray, type: number): CellArray {
    const types = context.empty(Uint8Array, lengthOf(cells)).fill(type);
    return mirrorCells({ ...EMPTY_UNSTRUCTURED, cells, types }, axis, context).cells;
  }
  return { ...data, polys: turned(data.polys, POLYGON), strips: turned(data.strips, TRIANGLE_STRIP) };
}
