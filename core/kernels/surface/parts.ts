// The four parts of polydata as lists of cells that remember where they came from, and the way back.
import { lengthOf } from "../../data/counts.ts";
import { type CellArray, POLY_PARTS, type PolyData } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { BLANKED_CELL, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type BuiltCells, CellList } from "../cell-list.ts";
import { pickArrays } from "../transfer.ts";

export type Part = (typeof POLY_PARTS)[number];
export type Parts = Readonly<Record<Part, BuiltCells>>;

export const NO_PART: BuiltCells = { ...NO_CELLS, sources: new Int32Array(0) };

export function countFrom(first: number, count: number, memory: Memory): Int32Array {
  const ids = memory.empty(Int32Array, count);
  for (let at = 0; at < count; at++) ids[at] = first + at;
  return ids;
}

/** Two lists end to end. If one is empty, the other is not copied. */
export function joinIds(first: Int32Array, second: Int32Array, memory: Memory): Int32Array {
  if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
  const joined = memory.empty(Int32Array, first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export function joinCells(first: BuiltCells, second: BuiltCells, memory: Memory): BuiltCells {
  if (lengthOf(first) === 0 || lengthOf(second) === 0) return lengthOf(first) === 0 ? second : first;
  const offsets = joinIds(first.offsets, second.offsets.subarray(1), memory);
  for (let at = first.offsets.length; at < offsets.length; at++) offsets[at] += first.connectivity.length;
  return {
    offsets,
    connectivity: joinIds(first.connectivity, second.connectivity, memory),
    sources: joinIds(first.sources, second.sources, memory),
  };
}

/** The cells that `keeps` accepts, by their place in the list. If that is all, nothing is copied. */
export function filterCells(cells: BuiltCells, keeps: (cell: number) => boolean, memory: Memory): BuiltCells {
  const { offsets, connectivity, sources } = cells;
  let leading = 0;
  while (leading < sources.length && keeps(leading)) leading++;
  if (leading === sources.length) return cells;
  const kept = new CellList(memory);
  for (let cell = 0; cell < sources.length; cell++) {
    if (!keeps(cell)) continue;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) kept.add(connectivity[at]);
    kept.end(sources[cell]);
  }
  return kept.finish();
}

export function allHaveSize({ offsets }: CellArray, size: number): boolean {
  for (let cell = 0; cell < offsets.length; cell++) if (offsets[cell] !== cell * size) return false;
  return true;
}

/** The cells of polydata, without those that have any of the ghost bits in `leftOut`. */
export function partsOf(data: PolyData, memory: Memory, leftOut = BLANKED_CELL): Parts {
  const ghosts = ghostsOf(data, "CELLS", memory);
  let first = 0;
  const [verts, lines, polys, strips] = POLY_PARTS.map((part) => {
    const { offsets, connectivity } = data[part];
    const sources = countFrom(first, offsets.length - 1, memory);
    first += sources.length;
    const cells = { offsets, connectivity, sources };
    return ghosts ? filterCells(cells, (cell) => !(ghosts[sources[cell]] & leftOut), memory) : cells;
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
