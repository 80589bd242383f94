// Appending keeps the arrays that all inputs have, and a cell without its degrees or weights would change its shape.
import { type DataArray, dataArray } from "../../data/array.ts";
import { withCellData, withPointData } from "../../data/attributes.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { isHighOrder, isPolytope } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import {
  DEGREES_ARRAY,
  degreesIn,
  WEIGHTS_ARRAY,
  weightsIn,
  withoutShapeArrays,
} from "../../data/shape-arrays.ts";
import { CellBases } from "../bases/cell-bases.ts";

/** Three for each cell: those that it has now, whether they are stated or follow from its number of points. */
function degreesOf(data: Dataset, memory: Memory): DataArray {
  const degrees = memory.empty(Int32Array, 3 * cellCount(data)).fill(1);
  if (data.kind === "unstructured") {
    const bases = new CellBases(data, memory);
    for (const [cell, type] of data.types.entries()) {
      if (!isHighOrder(type) || isPolytope(type)) continue;
      let at = 3 * cell;
      for (const { degree, dimension } of bases.shapeOf(cell).factors) {
        degrees.fill(degree, at, at + dimension);
        at += dimension;
      }
    }
  }
  return dataArray(DEGREES_ARRAY, degrees, 3, ["higherOrderDegrees"]);
}

function weightsOf(data: Dataset, memory: Memory): DataArray {
  const ones = (): DataArray => dataArray("", memory.empty(Float64Array, pointCount(data)).fill(1));
  return { ...(weightsIn(data.pointData) ?? ones()), name: WEIGHTS_ARRAY, roles: ["rationalWeights"] };
}

/** The same datasets, all with degrees if any has them and all with weights if any has them, under VTK's names. */
export function withSameShapeArrays(inputs: readonly Dataset[], memory: Memory): Dataset[] {
  const hasDegrees = inputs.some(({ cellData }) => degreesIn(cellData));
  const hasWeights = inputs.some(({ pointData }) => weightsIn(pointData));
  return inputs.map((input) => {
    let data: Dataset = {
      ...input,
      pointData: withoutShapeArrays(input.pointData),
      cellData: withoutShapeArrays(input.cellData),
    };
    if (hasDegrees) data = withCellData(data, degreesOf(input, memory));
    return hasWeights ? withPointData(data, weightsOf(input, memory)) : data;
  });
}
