// Treats polydata and unstructured grids alike: a part of one, or several joined, is of the same kind.
import { pointCount } from "../../data/counts.ts";
import type { PolyData, UnstructuredGrid } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { idsWhere } from "../ids/id-lists.ts";
import { appendDatasets, appendPolyData } from "../meshes/append.ts";
import { extractCells, extractPolyCells, inherited } from "../meshes/extract-cells.ts";

export type Mesh = PolyData | UnstructuredGrid;

/** The cells at `cellIds`, which must rise, on just the points that they use. */
export function cellsOf(mesh: Mesh, cellIds: Int32Array, memory: Memory): Mesh {
  return mesh.kind === "polydata"
    ? extractPolyCells(mesh, cellIds, memory)
    : extractCells(mesh, cellIds, memory);
}

/** Some points, and no cells. */
export function barePoints(mesh: Mesh, pointIds: Int32Array, memory: Memory): Mesh {
  const empty = mesh.kind === "polydata" ? EMPTY_POLYDATA : EMPTY_UNSTRUCTURED;
  return { ...empty, ...inherited(mesh, { pointIds, cellIds: new Int32Array(0) }, memory) };
}

/** The ids of the points that no cell has. */
export function unusedPoints(mesh: Mesh, memory: Memory): Int32Array {
  const unused = memory.empty(Uint8Array, pointCount(mesh)).fill(1);
  const cursor = new CellCursor(mesh);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let at = start; at < start + size; at++) unused[ids[at]] = 0;
  }
  return idsWhere(unused, memory);
}

/** Meshes of one kind as one. No points are merged. */
export function joinMeshes(meshes: readonly Mesh[], memory: Memory): Mesh {
  return meshes[0].kind === "polydata"
    ? appendPolyData(meshes as PolyData[], memory)
    : appendDatasets(meshes, memory);
}
