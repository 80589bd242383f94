import { type DataArray, dataArray } from "../../data/array.ts";
import { withCellData, withPointData } from "../../data/attributes.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Memory } from "../../data/memory.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, newArrayName } from "../../pipeline/property-types.ts";

function idArray(name: string, count: number, memory: Memory): DataArray {
  const ids = memory.empty(BigInt64Array, count);
  // Writing the two halves makes no BigInt for each id.
  const words = new Int32Array(ids.buffer, ids.byteOffset, 2 * count);
  const [, low] = new Int32Array(BigInt64Array.of(1n).buffer);
  for (let id = 0; id < count; id++) {
    words[2 * id + low] = id;
    words[2 * id + 1 - low] = 0;
  }
  return dataArray(name, ids, 1, ["scalars"]);
}

/** Adds the index of each point and each cell as an array. Every block and every rank counts from 0. */
export const GenerateIds = defineFilter({
  name: "GenerateIds",
  memory: "attributes",
  properties: {
    /** Numbers the points. */
    generatePointIds: boolean(true),
    /** The name of the point array. */
    pointIdsArrayName: newArrayName("PointIds"),
    /** Numbers the cells. */
    generateCellIds: boolean(true),
    /** The name of the cell array. */
    cellIdsArrayName: newArrayName("CellIds"),
  },
  execute(input, { generatePointIds, pointIdsArrayName, generateCellIds, cellIdsArrayName }, context) {
    const onPoints = generatePointIds ? [idArray(pointIdsArrayName, pointCount(input), context)] : [];
    const onCells = generateCellIds ? [idArray(cellIdsArrayName, cellCount(input), context)] : [];
    return withCellData(withPointData(input, ...onPoints), ...onCells);
  },
});
