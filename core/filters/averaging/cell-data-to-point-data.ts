import { withPointData } from "../../data/attributes.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, list, text } from "../../pipeline/property-types.ts";
import { arraysToMove, meanAtPoints, staysInPlace } from "./means.ts";

/**
 * Gives each point the mean of the cells around it. Integers become floats, and hidden cells do not count.
 * Global ids stay on the cells. Each block of a multiblock or of AMR is averaged by itself.
 */
export const CellDataToPointData = defineFilter({
  name: "CellDataToPointData",
  memory: "attributes",
  ghostLayers: ({ pieceInvariant }) => (pieceInvariant ? 1 : undefined),
  properties: {
    /** Converts every cell array. Turn it off to convert only those in `cellDataArrayToProcess`. */
    processAllArrays: boolean(true),
    /** The arrays to convert when `processAllArrays` is off. */
    cellDataArrayToProcess: list(text(), []),
    /** Keeps the cell arrays too. */
    passCellData: boolean(false),
    /** Fetches ghost cells, so that ranks agree on the points that they share. In ParaView it is off by default. */
    pieceInvariant: boolean(true),
  },
  reads: ({ processAllArrays, cellDataArrayToProcess }) => (processAllArrays ? [] : cellDataArrayToProcess),
  execute(input, { processAllArrays, cellDataArrayToProcess, passCellData }, context) {
    const arrays = arraysToMove(input, "CELLS", processAllArrays ? undefined : cellDataArrayToProcess);
    const cellData = passCellData ? input.cellData : input.cellData.filter(staysInPlace);
    return withPointData(
      { ...input, cellData },
      ...arrays.map((array) => meanAtPoints(input, array, context)),
    );
  },
});
