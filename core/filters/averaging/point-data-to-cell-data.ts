import { withCellData } from "../../data/attributes.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, list, text } from "../../pipeline/property-types.ts";
import { arraysToMove, meanAtCells, modeAtCells, staysInPlace } from "./means.ts";

/**
 * Gives each cell the mean of its points. Integers are rounded; text and 64-bit integers take the commonest value.
 * Global ids stay on the points.
 */
export const PointDataToCellData = defineFilter({
  name: "PointDataToCellData",
  memory: "attributes",
  properties: {
    /** Converts every point array. Turn it off to convert only those in `pointDataArrayToProcess`. */
    processAllArrays: boolean(true),
    /** The arrays to convert when `processAllArrays` is off. */
    pointDataArrayToProcess: list(text(), []),
    /** Keeps the point arrays too. */
    passPointData: boolean(false),
    /** Values are labels: a cell takes the one that most of its points have, and the least of them in a tie. */
    categoricalData: boolean(false),
  },
  reads: ({ processAllArrays, pointDataArrayToProcess }) => (processAllArrays ? [] : pointDataArrayToProcess),
  execute(input, { processAllArrays, pointDataArrayToProcess, passPointData, categoricalData }, context) {
    const arrays = arraysToMove(input, "POINTS", processAllArrays ? undefined : pointDataArrayToProcess);
    const pointData = passPointData ? input.pointData : input.pointData.filter(staysInPlace);
    const convert = categoricalData ? modeAtCells : meanAtCells;
    return withCellData({ ...input, pointData }, ...arrays.map((array) => convert(input, array, context)));
  },
});
