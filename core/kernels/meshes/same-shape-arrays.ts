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
import { onlyFor } from "../../narrowing/guard.ts";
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

function signatureOf({ pointData, cellData }: Dataset): string {
  return [weightsIn(pointData), degreesIn(cellData)]
    .map((array) => `${array?.name} ${array?.components}`)
    .join();
}

/** The same datasets. If they differ in having degrees or weights, or in their names, all get them under VTK's names. */
export function withSameShapeArrays(inputs: readonly Dataset[], memory: Memory): readonly Dataset[] {
  if (new Set(inputs.filter(pointCount).map(signatureOf)).size < 2) return inputs;
  onlyFor({ feature: "HighOrderCells" });
  const hasDegrees = inputs.some(({ cellData }) => degreesIn(cellData));
  const hasWeights = inputs.some(({ pointData }) => weightsIn(pointData));
  return inputs.map((input) => {
    const [pointData, cellData] = [input.pointData, input.cellData].map(withoutShapeArrays);
    if (hasDegrees) cellData.push(degreesOf(input, memory));
    if (hasWeights) pointData.push(weightsOf(input, memory));
    return { ...input, pointData, cellData };
  });
}

/** A dataset with the degrees and the weights that it lacks, if they are among the arrays of cells that it is to take in. */
export function withShapeArraysOf<D extends Dataset>(
  data: D,
  others: readonly DataArray[],
  memory: Memory,
): D {
  const weights = !weightsIn(data.pointData) && weightsIn(others);
  const degrees = !degreesIn(data.cellData) && degreesIn(others.filter((array) => !weightsIn([array])));
  if (!weights && !degrees) return data;
  onlyFor({ feature: "HighOrderCells" });
  const weighted = weights ? withPointData(data, { ...weightsOf(data, memory), name: weights.name }) : data;
  return degrees ? withCellData(weighted, { ...degreesOf(data, memory), name: degrees.name }) : weighted;
}
