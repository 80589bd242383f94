// A subset of a dataset's cells, on just the points that they use, with all arrays.
import { dataArray } from "../../data/array.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import {
  type Attributes,
  type Dataset,
  isStructured,
  POLY_PARTS,
  type PolyData,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pickArrays, pickTuples } from "../arrays/transfer.ts";
import { pickCells, pickFaces } from "../cells/cell-arrays.ts";
import { pointMarks } from "../cells/point-marks.ts";
import { explicitCells } from "../cells/structured-cells.ts";
import { compactPoints, idsWhere } from "../ids/id-lists.ts";
import { pickPoints } from "./pick-points.ts";
import { toUnstructured } from "./to-unstructured.ts";

/** The input's id of each point and cell of an output. */
export interface Origins {
  readonly pointIds: Int32Array;
  readonly cellIds: Int32Array;
}

/** The points and all arrays of an output whose points and cells each come from one of the input's. */
export function inherited(
  data: Dataset,
  { pointIds, cellIds }: Origins,
  memory: Memory,
): Attributes & Pick<PolyData, "points"> {
  return {
    points: pickPoints(data, pointIds, memory),
    pointData: pickArrays(data.pointData, pointIds, memory),
    cellData: pickArrays(data.cellData, cellIds, memory),
    fieldData: data.fieldData,
  };
}

/** The cells at `cellIds`, in that order. Points keep their order. */
export function extractCells(data: Dataset, cellIds: Int32Array, memory: Memory): UnstructuredGrid {
  if (isStructured(data)) {
    const { cells, types, pointIds } = explicitCells(data, cellIds, memory);
    return { kind: "unstructured", cells, types, ...inherited(data, { pointIds, cellIds }, memory) };
  }
  const grid = toUnstructured(data, memory);
  const cells = pickCells(grid.cells, cellIds, memory);
  const faces = grid.faces && pickFaces(grid.faces, cellIds, memory);
  const types = pickTuples(dataArray("types", grid.types), cellIds, memory).buffers[0] as Uint8Array;
  const lists = faces ? [cells.connectivity, faces.connectivity] : [cells.connectivity];
  const pointIds = compactPoints(lists, pointCount(data), memory);
  return {
    kind: "unstructured",
    cells,
    types,
    ...(faces && faces.connectivity.length > 0 && { faces }),
    ...inherited(data, { pointIds, cellIds }, memory),
  };
}

/** The cells at `cellIds`, which must rise, still as polydata. */
export function extractPolyCells(data: PolyData, cellIds: Int32Array, memory: Memory): PolyData {
  let [at, first] = [0, 0];
  const parts = POLY_PARTS.map((part) => {
    const [start, end] = [at, first + lengthOf(data[part])];
    while (at < cellIds.length && cellIds[at] < end) at++;
    const ids = memory.empty(Int32Array, at - start);
    for (let id = 0; id < ids.length; id++) ids[id] = cellIds[start + id] - first;
    first = end;
    return pickCells(data[part], ids, memory);
  });
  const lists = parts.map((cells) => cells.connectivity);
  const pointIds = compactPoints(lists, pointCount(data), memory);
  const [verts, lines, polys, strips] = parts;
  return { kind: "polydata", verts, lines, polys, strips, ...inherited(data, { pointIds, cellIds }, memory) };
}

function unmarkedIds(
  mask: Uint8Array,
  ghosts: Uint8Array | undefined,
  without: number,
  memory: Memory,
): Int32Array {
  if (ghosts) for (let id = 0; id < mask.length; id++) if (ghosts[id] & without) mask[id] = 0;
  return idsWhere(mask, memory);
}

/** The ids of the cells that have a one in `mask` and none of the ghost bits `without`. It changes the mask. */
export function maskedCells(
  data: Dataset,
  mask: Uint8Array,
  memory: Memory,
  without = BLANKED_CELL,
): Int32Array {
  return unmarkedIds(mask, ghostsOf(data, "CELLS", memory), without, memory);
}

/** The ids of the points that have a one in `mask`, and are neither ghosts nor blanked. It changes the mask. */
export function maskedPoints(data: Dataset, mask: Uint8Array, memory: Memory): Int32Array {
  return unmarkedIds(mask, pointMarks(data, memory), UNOWNED_POINT, memory);
}

/** The ids of the cells that have none of the ghost `bits`, unless that is all of them. */
export function cellsWithout(data: Dataset, bits: number, memory: Memory): Int32Array | undefined {
  if (!ghostsOf(data, "CELLS", memory)) return undefined;
  const count = cellCount(data);
  const cellIds = maskedCells(data, memory.empty(Uint8Array, count).fill(1), memory, bits);
  return cellIds.length < count ? cellIds : undefined;
}

/** The data itself if no cell has one of the ghost `bits`. Otherwise its other cells: polydata stays polydata. */
export function withoutCells<D extends Dataset>(
  data: D,
  bits: number,
  memory: Memory,
): D | (D extends PolyData ? never : UnstructuredGrid);
export function withoutCells(data: Dataset, bits: number, memory: Memory): Dataset {
  const cellIds = cellsWithout(data, bits, memory);
  if (!cellIds) return data;
  return data.kind === "polydata"
    ? extractPolyCells(data, cellIds, memory)
    : extractCells(data, cellIds, memory);
}
