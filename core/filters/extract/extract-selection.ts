import { dataArray } from "../../data/array.ts";
import { withArrays, withCellData, withPointData } from "../../data/attributes.ts";
import { VERTEX } from "../../data/cell-types.ts";
import type { LeafPlace } from "../../data/composite.ts";
import { pointCount } from "../../data/counts.ts";
import { DATASET_KINDS, type DataObject, type Dataset, type UnstructuredGrid } from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pickArrays } from "../../kernels/arrays/transfer.ts";
import { cellsByPointBits } from "../../kernels/cells/point-bits.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { extractCells, maskedCells, maskedPoints } from "../../kernels/meshes/extract-cells.ts";
import { pickPoints } from "../../kernels/meshes/pick-points.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, variant } from "../../pipeline/property-types.ts";
import { SELECTIONS, selector } from "./selectors.ts";

const SELECTED = 2;

function cellsAround(data: Dataset, points: Uint8Array, memory: Memory): Uint8Array {
  for (let point = 0; point < points.length; point++) points[point] = points[point] ? SELECTED : 1;
  return cellsByPointBits(data, points, (union) => (union & SELECTED) > 0, memory);
}

function selectedCells(data: Dataset, mask: Uint8Array, memory: Memory): UnstructuredGrid {
  const cellIds = maskedCells(data, mask, memory);
  const numbered = withPointData(data, dataArray("vtkOriginalPointIds", everyId(pointCount(data), memory)));
  return withCellData(extractCells(numbered, cellIds, memory), dataArray("vtkOriginalCellIds", cellIds));
}

function selectedPoints(data: Dataset, mask: Uint8Array, memory: Memory): UnstructuredGrid {
  const pointIds = maskedPoints(data, mask, memory);
  const vertices: UnstructuredGrid = {
    ...EMPTY_UNSTRUCTURED,
    points: pickPoints(data, pointIds, memory),
    cells: uniformCells(everyId(pointIds.length, memory), 1, memory),
    types: memory.empty(Uint8Array, pointIds.length).fill(VERTEX),
    pointData: pickArrays(data.pointData, pointIds, memory),
    fieldData: data.fieldData,
  };
  return withPointData(vertices, dataArray("vtkOriginalPointIds", pointIds));
}

/**
 * Keeps the cells or points that a selection names. Points become vertices. `vtkOriginalCellIds` and
 * `vtkOriginalPointIds` tell which they were in their block, on their rank.
 */
export const ExtractSelection = defineGlobalFilter({
  name: "ExtractSelection",
  memory: "subset",
  ghostLayers: 0,
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** What to keep: by a condition, by ids, by global ids, or by positions. */
    selection: variant(SELECTIONS, "Query"),
    /** Keeps the whole input, and marks what is selected with 1 in the array `vtkInsidedness`. */
    preserveTopology: boolean(false),
  },
  reads: ({ selection }) =>
    selection.type === "Query" ? selection.queryString.arrays : selection.type === "GlobalIDs" ? "all" : [],
  execute(input, { selection, preserveTopology }, context) {
    const { fieldType, containingCells, insideOut } = selection;
    const select = selector(input, selection, context);
    const takesCells = fieldType === "CELL" || containingCells;

    function extract(data: Dataset, place: LeafPlace): DataObject {
      const named = select(data, place);
      if (insideOut) for (let id = 0; id < named.length; id++) named[id] ^= 1;
      const mask = fieldType === "POINT" && containingCells ? cellsAround(data, named, context) : named;
      if (!preserveTopology) return (takesCells ? selectedCells : selectedPoints)(data, mask, context);
      const marks = new Int8Array(mask.buffer, mask.byteOffset, mask.length);
      return withArrays(data, takesCells ? "CELLS" : "POINTS", dataArray("vtkInsidedness", marks));
    }

    return eachLeaf(input, context.communicator, (leaf, place) => extract(leaf as Dataset, place), {
      fallback: preserveTopology ? undefined : EMPTY_UNSTRUCTURED,
      keepsGrids: preserveTopology,
    });
  },
});
