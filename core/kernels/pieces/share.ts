// Cuts one rank's share out of data that every rank has whole, as a simulation would hold it.
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { cellCount, pointDimensions } from "../../data/counts.ts";
import {
  type Composite,
  type DataObject,
  type Extent,
  isComposite,
  isStructured,
  type StructuredGrid,
  type Table,
} from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { splitExtent } from "../../parallel/split-extent.ts";
import { pickArrays } from "../arrays/transfer.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { cellCenters } from "../elements/centers.ts";
import { everyId } from "../ids/id-lists.ts";
import { cropGrid } from "../meshes/subgrid.ts";
import { bisect } from "./bisection.ts";
import { withoutRepeatedCells } from "./given-ghosts.ts";
import { withMarks } from "./marks.ts";
import { barePoints, cellsOf, joinMeshes, type Mesh, unusedPoints } from "./meshes.ts";

function stretchOf(ids: Int32Array, rank: number, size: number): Int32Array {
  return ids.subarray(Math.ceil((ids.length * rank) / size), Math.ceil((ids.length * (rank + 1)) / size));
}

/** A plane of points between two pieces belongs to the lower one. */
export function withSeamsMarked(piece: StructuredGrid, wholeExtent: Extent): StructuredGrid {
  const { extent } = piece;
  const [nx, ny] = pointDimensions(extent);
  const [i, j, k] = [0, 2, 4].map((low) => (extent[low] > wholeExtent[low] ? 0 : -1));
  return withMarks({ ...piece, wholeExtent }, "POINTS", heap, (marks) => {
    for (let point = 0; point < marks.length; point++) {
      const row = Math.floor(point / nx);
      if (point % nx === i || row % ny === j || Math.floor(row / ny) === k) marks[point] |= DUPLICATE;
    }
  });
}

function shareOfGrid(grid: StructuredGrid, rank: number, size: number): StructuredGrid {
  return withSeamsMarked(cropGrid(grid, splitExtent(grid.extent, rank, size), heap), grid.extent);
}

/** A point belongs to the lowest rank that has a cell on it. */
function shareOfMesh(mesh: Mesh, rank: number, size: number): Mesh {
  const centers = cellCenters(mesh, everyId(cellCount(mesh), heap), heap);
  const parts = bisect(centers, size, { ...heap, communicator: singleProcess });
  const cursor = new CellCursor(mesh);
  const marked = withMarks(mesh, "POINTS", heap, (marks) => {
    for (const part of parts.slice(0, rank)) {
      for (const cell of part) {
        const { ids, start, size: count } = cursor.moveTo(cell);
        for (let at = start; at < start + count; at++) marks[ids[at]] |= DUPLICATE;
      }
    }
  });
  const share = cellsOf(marked, parts[rank], heap);
  const bare = stretchOf(unusedPoints(mesh, heap), rank, size);
  return bare.length > 0 ? joinMeshes([share, barePoints(marked, bare, heap)], heap) : share;
}

/** Blocks stay whole. Each rank gets the same number of them, or one more. */
function shareOfBlocks(data: Composite, rank: number, size: number): DataObject {
  const count = leavesOf(data).length;
  let next = 0;
  return (
    mapLeaves(data, (leaf) => (Math.floor((next++ * size) / count) === rank ? leaf : null), true) ?? data
  );
}

function shareOfTable(table: Table, rank: number, size: number): Table {
  const rows = stretchOf(everyId(table.rowData[0]?.tuples ?? 0, heap), rank, size);
  return { ...table, rowData: pickArrays(table.rowData, rows, heap) };
}

/** Every cell, block or row goes to one rank. Points that several have are marked as duplicates on all but one. */
export function shareOf(data: DataObject, rank: number, size: number): DataObject {
  if (size === 1) return data;
  if (isComposite(data)) return shareOfBlocks(data, rank, size);
  if (data.kind === "table") return shareOfTable(data, rank, size);
  return isStructured(data)
    ? shareOfGrid(data, rank, size)
    : shareOfMesh(withoutRepeatedCells(data, heap), rank, size);
}
