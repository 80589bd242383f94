import { type DataArray, dataArray } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { VERTEX } from "../../data/cell-types.ts";
import { leavesOf } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { uniformCells } from "../../data/meshes.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import { withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { greatestDimension } from "../../kernels/elements/sizes.ts";
import { agreeOnColumns, type Column, findColumn } from "../../parallel/columns.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";
import { addIntegrals, FIRST_ARRAY } from "./integrals.ts";

const SIZE_NAMES = ["Length", "Area", "Volume"];

/**
 * Integrates every array over all blocks and ranks. The result is one vertex at the centroid, on the first rank, with
 * the total "Length", "Area" or "Volume" in its cell data. Only cells of the greatest dimension count, and only the
 * arrays that all blocks with such cells have. Ghost cells and covered AMR cells are left out. A solid counts positively
 * however it is numbered. Curved cells and hexahedra with warped faces are integrated by Gauss quadrature.
 */
export const IntegrateVariables = defineGlobalFilter({
  name: "IntegrateVariables",
  memory: "negligible",
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Gives the mean of each cell array in place of its integral. */
    divideCellDataByVolume: boolean(false),
  },
  execute(input, { divideCellDataByVolume }, context) {
    const leaves = leavesOf(input) as Dataset[];
    const dimensions = leaves.map(greatestDimension);
    const [dimension] = context.communicator.allReduce(
      [dimensions.reduce((a, b) => Math.max(a, b), -1)],
      "max",
    );
    const counted = leaves.filter((leaf, at) => dimensions[at] === dimension && !isEmpty(leaf));
    const [pointColumns, cellColumns] = (["pointData", "cellData"] as const).map((key) => {
      const lists = counted.map((leaf) =>
        withoutShapeArrays(withoutGhostMarks(leaf[key])).filter(({ type }) => type !== "String"),
      );
      return agreeOnColumns(lists, false, context);
    });

    const width = [...pointColumns, ...cellColumns].reduce(
      (sum, { components }) => sum + components,
      FIRST_ARRAY,
    );
    const own = new Float64Array(width);
    for (const leaf of dimension > 0 ? counted : []) {
      const pointData = pointColumns.flatMap((column) => findColumn(leaf.pointData, column) ?? []);
      const cellData = cellColumns.flatMap((column) => findColumn(leaf.cellData, column) ?? []);
      addIntegrals(leaf, dimension, { pointData, cellData }, own, context);
    }
    const sums = context.communicator.allReduce(own, "sum");

    const count = context.rank === 0 ? 1 : 0;
    const size = sums[0] || 1;
    let next = 0;
    function take(
      { name, components, componentNames }: Omit<Column, "type" | "roles">,
      divisor = 1,
    ): DataArray {
      const values = sums.slice(next, next + count * components).map((sum) => sum / divisor);
      next += components;
      return { ...dataArray(name, values, components), componentNames };
    }
    const total = take({ name: SIZE_NAMES[dimension - 1], components: 1 });
    const points = take({ name: "Points", components: 3 }, size);
    const pointData = pointColumns.map((column) => take(column));
    const cellData = cellColumns.map((column) => take(column, divideCellDataByVolume ? size : 1));
    return {
      kind: "unstructured",
      points,
      cells: uniformCells(new Int32Array(count), 1, context),
      types: new Uint8Array(count).fill(VERTEX),
      pointData,
      cellData: mergeArrays(cellData, dimension > 0 ? [total] : []),
      fieldData: input.fieldData,
    };
  },
});
