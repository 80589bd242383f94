import { type DataArray, dataArray } from "../../data/array.ts";
import { withArrays, withCellData } from "../../data/attributes.ts";
import { mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset, isStructured } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { dimensionOf } from "../../kernels/elements/element.ts";
import { cellSizes, greatestDimension } from "../../kernels/elements/sizes.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, text } from "../../pipeline/property-types.ts";

/** For each dimension, the sizes of the cells that have it, and zero for the others. */
function sizesByDimension(data: Dataset, memory: Memory): Float64Array[] {
  const sizes = cellSizes(data, memory);
  const greatest = greatestDimension(data);
  const zeros = memory.zeros(Float64Array, sizes.length);
  const lists = [0, 1, 2, 3].map((dimension) => (dimension === greatest ? sizes : zeros));
  const cursor = new CellCursor(data);
  for (let cell = isStructured(data) ? cursor.count : 0; cell < cursor.count; cell++) {
    const dimension = dimensionOf(cursor.moveTo(cell).type);
    if (dimension === greatest || dimension < 0) continue;
    if (lists[dimension] === zeros) lists[dimension] = memory.zeros(Float64Array, sizes.length);
    lists[dimension][cell] = sizes[cell];
    sizes[cell] = 0;
  }
  return lists;
}

function ownedSum(sizes: Float64Array, ghosts?: Uint8Array): number {
  let sum = 0;
  for (let cell = 0; cell < sizes.length; cell++)
    if (!(ghosts && ghosts[cell] & UNOWNED_CELL)) sum += sizes[cell];
  return sum;
}

/**
 * Adds each cell's vertex count, length, area and volume. Of the four, those of another dimension than the cell's are
 * zero. No size is negative, however a cell is numbered: MeshQuality finds inverted ones. Curved cells and warped faces
 * are followed exactly or by Gauss quadrature, so the volumes of neighbours add up to that of their union.
 */
export const CellSize = defineGlobalFilter({
  name: "CellSize",
  memory: "attributes",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Adds the number of points of each vertex and poly-vertex. */
    computeVertexCount: boolean(true),
    /** Adds the length of each line. */
    computeLength: boolean(true),
    /** Adds the area of each face. */
    computeArea: boolean(true),
    /** Adds the volume of each solid. */
    computeVolume: boolean(true),
    /** Adds the totals of all blocks and ranks, without ghost cells, as field arrays of the same names. */
    computeSum: boolean(false),
    /** The name of the array of vertex counts. */
    vertexCountArrayName: text("VertexCount"),
    /** The name of the array of lengths. */
    lengthArrayName: text("Length"),
    /** The name of the array of areas. */
    areaArrayName: text("Area"),
    /** The name of the array of volumes. */
    volumeArrayName: text("Volume"),
  },
  execute(input, properties, context) {
    const { computeVertexCount, computeLength, computeArea, computeVolume, computeSum } = properties;
    const { vertexCountArrayName, lengthArrayName, areaArrayName, volumeArrayName } = properties;
    const wanted = [computeVertexCount, computeLength, computeArea, computeVolume];
    const names = [vertexCountArrayName, lengthArrayName, areaArrayName, volumeArrayName];
    const named = (lists: readonly Float64Array[]): DataArray[] =>
      lists.map((values, at) => dataArray(names[at], values)).filter((_, at) => wanted[at]);
    const perDimension = (sums: ArrayLike<number>): DataArray[] =>
      named(Array.from(sums, (sum) => Float64Array.of(sum)));

    const totals = [0, 0, 0, 0];
    function measure(leaf: Dataset): Dataset {
      const lists = context.derive(leaf, "sizes", (memory) => sizesByDimension(leaf, memory));
      const measured = withCellData(leaf, ...named(lists));
      if (!computeSum) return measured;
      const sums = lists.map((sizes) => ownedSum(sizes, ghostsOf(leaf, "CELLS", context)));
      for (const [at, sum] of sums.entries()) totals[at] += sum;
      return withArrays(measured, "FIELD", ...perDimension(sums));
    }
    const output = mapLeaves(input, (leaf) => measure(leaf as Dataset), true);
    if (!computeSum) return output;
    return withArrays(output, "FIELD", ...perDimension(context.communicator.allReduce(totals, "sum")));
  },
});
