import { dataArray } from "../../data/array.ts";
import { isStructured } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, NO_CELLS } from "../../data/empty.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { cellCenters } from "../../kernels/elements/centers.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { maskedCells } from "../../kernels/meshes/extract-cells.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";

/**
 * Makes a point at the parametric centre of each cell, with the cell's arrays as its own. The centre of a polygon or a
 * polyhedron is the mean of its points. Empty, ghost and blanked cells get none.
 */
export const CellCenters = defineFilter({
  name: "CellCenters",
  memory: "lower-dimension",
  produces: "polydata",
  properties: {
    /** Makes each point a vertex cell, so that it shows in a picture. */
    vertexCells: boolean(false),
  },
  execute(input, { vertexCells }, context) {
    const cursor = new CellCursor(input);
    const hasPoints = context.empty(Uint8Array, cursor.count).fill(1);
    for (let cell = isStructured(input) ? cursor.count : 0; cell < cursor.count; cell++)
      if (cursor.moveTo(cell).size === 0) hasPoints[cell] = 0;
    const cellIds = maskedCells(input, hasPoints, context, UNOWNED_CELL);

    const isSingle = "points" in input && input.points.type === "Float32";
    const arrays = withoutGhostMarks(input.cellData);
    const pointData = cellIds.length === cursor.count ? arrays : pickArrays(arrays, cellIds, context);
    return {
      ...EMPTY_POLYDATA,
      points: dataArray("Points", cellCenters(input, cellIds, context, isSingle), 3),
      verts: vertexCells ? uniformCells(everyId(cellIds.length, context), 1, context) : NO_CELLS,
      pointData,
      cellData: vertexCells ? pointData : [],
      fieldData: input.fieldData,
    };
  },
});
