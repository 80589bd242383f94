// The four parts of polydata as lists of cells that remember where they came from, and the way back.

import type { DataArray } from "../../data/array.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import { type CellArray, type Dataset, POLY_PARTS, type PolyData } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { BLANKED_CELL, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pickArrays, pickTuples, withoutGhostMarks } from "../arrays/transfer.ts";
import { joinCells, pickCells } from "../cells/cell-arrays.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import { compactPoints, everyId, idsWhere, renumber, usedPoints } from "../ids/id-lists.ts";

export type Parts = Readonly<Record<(typeof POLY_PARTS)[number], BuiltCells>>;

export const NO_PART: BuiltCells = { ...NO_CELLS, sources: new Int32Array(0) };

/** Two lists end to end. If one is empty, the other is not copied. */
export function joinIds(first: Int32Array, second: Int32Array, memory: Memory): Int32Array {
  if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
  const joined = memory.empty(Int32Array, first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function joinParts(first: BuiltCells, second: BuiltCells, memory: Memory): BuiltCells {
  if (lengthOf(first) === 0 || lengthOf(second) === 0) return lengthOf(first) === 0 ? second : first;
  return {
    ...joinCells([first, second], [], memory),
    sources: joinIds(first.sources, second.sources, memory),
  };
}

/** The cells that `keeps` accepts, by their place in the list. If that is all, nothing is copied. */
export function filterCells(cells: BuiltCells, keeps: (cell: number) => boolean, memory: Memory): BuiltCells {
  const mask = memory.empty(Uint8Array, lengthOf(cells));
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = keeps(cell) ? 1 : 0;
  const ids = mask.includes(0) && idsWhere(mask, memory);
  memory.release(mask);
  if (!ids) return cells;
  return { ...pickCells(cells, ids, memory), sources: renumber(ids, cells.sources, ids) };
}

/** The cells whose sources have none of the ghost bits in `leftOut`. */
export function withoutGhosts(cells: BuiltCells, data: Dataset, leftOut: number, memory: Memory): BuiltCells {
  const ghosts = ghostsOf(data, "CELLS", memory);
  return ghosts ? filterCells(cells, (cell) => !(ghosts[cells.sources[cell]] & leftOut), memory) : cells;
}

/** Cells of `size` points each. */
export function uniformPart(ids: Int32Array, size: number, sources: Int32Array, memory: Memory): BuiltCells {
  return { ...uniformCells(ids, size, memory), sources };
}

export function allHaveSize({ offsets }: CellArray, size: number): boolean {
  for (let cell = 0; cell < offsets.length; cell++) if (offsets[cell] !== cell * size) return false;
  return true;
}

/** The cells of polydata, without those that have any of the ghost bits in `leftOut`. */
export function partsOf(data: PolyData, memory: Memory, leftOut = BLANKED_CELL): Parts {
  const ids = everyId(cellCount(data), memory);
  let end = 0;
  const [verts, lines, polys, strips] = POLY_PARTS.map((part) => {
    const start = end;
    end += lengthOf(data[part]);
    return withoutGhosts({ ...data[part], sources: ids.subarray(start, end) }, data, leftOut, memory);
  });
  return { verts, lines, polys, strips };
}

function countsUp(ids: Int32Array): boolean {
  for (let at = 0; at < ids.length; at++) if (ids[at] !== at) return false;
  return true;
}

/** The same points with other cells, each with the cell data of its source. A part that is not given is empty. */
export function withParts(data: PolyData, parts: Partial<Parts>, memory: Memory): PolyData {
  const given = POLY_PARTS.map((part) => parts[part] ?? NO_PART);
  const [verts, lines, polys, strips] = given.map(({ offsets, connectivity }) => ({ offsets, connectivity }));
  const cells = { ...data, verts, lines, polys, strips };
  if (data.cellData.length === 0) return cells;
  const sources = given.map((part) => part.sources).reduce((all, more) => joinIds(all, more, memory));
  if (sources.length === data.cellData[0].tuples && countsUp(sources)) return cells;
  return { ...cells, cellData: pickArrays(data.cellData, sources, memory) };
}

/** The points at `ids` with their data, for cells that are already numbered that way. */
export function onPoints(data: PolyData, ids: Int32Array, memory: Memory): PolyData {
  return {
    ...data,
    points: pickTuples(data.points, ids, memory),
    pointData: pickArrays(data.pointData, ids, memory),
  };
}

export function copyIds(ids: Int32Array, memory: Memory): Int32Array {
  const copy = memory.empty(Int32Array, ids.length);
  copy.set(ids);
  return copy;
}

/** If cells use every point, nothing is copied. */
export function withoutUnusedPoints(data: PolyData, memory: Memory): PolyData {
  const given = POLY_PARTS.map((part) => data[part].connectivity);
  if (!usedPoints(given, pointCount(data), memory).includes(0)) return data;
  const lists = given.map((ids) => copyIds(ids, memory));
  const ids = compactPoints(lists, pointCount(data), memory);
  const [verts, lines, polys, strips] = POLY_PARTS.map((part, at) => ({
    ...data[part],
    connectivity: lists[at],
  }));
  return onPoints({ ...data, verts, lines, polys, strips }, ids, memory);
}

function mapArrays(data: PolyData, change: (arrays: readonly DataArray[]) => DataArray[]): PolyData {
  return { ...data, pointData: change(data.pointData), cellData: change(data.cellData) };
}

/** For results that are all new cells of this rank's own, to which the input's ghost marks no longer apply. */
export function asOwned(data: PolyData): PolyData {
  return mapArrays(data, withoutGhostMarks);
}

/** For results whose faces point other ways than the input's. */
export function withoutNormals(data: PolyData): PolyData {
  return mapArrays(data, (arrays) => arrays.filter(({ roles }) => !roles.includes("normals")));
}
