// Picks the rows that one leaf adds to a table.
import { type DataArray, dataArray } from "../../data/array.ts";
import { type Association, arraysOf } from "../../data/attributes.ts";
import { cellCount } from "../../data/counts.ts";
import type { DataObject, Dataset, Leaf } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { idsWhere } from "../../kernels/ids/id-lists.ts";

export interface Rows {
  readonly count: number;
  /** A field array may be shorter than `count`. */
  readonly arrays: readonly DataArray[];
  /** The block that they come from. */
  readonly block?: string;
  /** The rising step and the time of each row, where they are not all of this step. */
  readonly moments?: readonly ArrayLike<number>[];
}

function geometryColumn(data: Dataset, association: Association, memory: Memory): DataArray {
  if (association === "POINTS") return dataArray("Points", pointsOf(data, memory), 3);
  const cursor = new CellCursor(data);
  const types = memory.empty(Uint8Array, cellCount(data));
  for (let cell = 0; cell < types.length; cell++) types[cell] = cursor.moveTo(cell).type;
  return dataArray("Cell Type", types);
}

function rowsOfArrays(arrays: readonly DataArray[]): Rows {
  return { arrays, count: arrays.reduce((most, { tuples }) => Math.max(most, tuples), 0) };
}

/** Ghosts are left out. `withGeometry` adds each point's position or each cell's type. */
export function rowsOf(leaf: Leaf, association: Association, withGeometry: boolean, memory: Memory): Rows {
  if (association === "FIELD") return rowsOfArrays(leaf.fieldData);
  if (leaf.kind === "table") return rowsOfArrays(leaf.rowData);
  if (association === "ROWS" && !isEmpty(leaf)) {
    throw new CatalyzeError(`Only a table has rows, and this is ${leaf.kind} data.`, {
      remedy: 'Choose "Point Data" or "Cell Data".',
    });
  }
  const geometry = withGeometry ? [geometryColumn(leaf, association, memory)] : [];
  const arrays = [...withoutGhostMarks(arraysOf(leaf, association)), ...geometry];
  const ghosts = ghostsOf(leaf, association, memory);
  if (!ghosts) return rowsOfArrays(arrays);
  const unowned = association === "POINTS" ? UNOWNED_POINT : UNOWNED_CELL;
  const owned = memory.empty(Uint8Array, ghosts.length);
  for (let at = 0; at < ghosts.length; at++) owned[at] = ghosts[at] & unowned ? 0 : 1;
  return rowsOfArrays(pickArrays(arrays, idsWhere(owned, memory), memory));
}

/** Field data is about a whole dataset, so of its pieces only the first that has any counts. */
export function fieldRows(data: DataObject, gathered: readonly Rows[]): Rows[] {
  const all = [rowsOfArrays(data.fieldData), ...gathered].filter(({ count }) => count > 0);
  return all.filter(({ block }, at) => at === 0 || block !== all[at - 1].block);
}

/** The names or numbers that lead to a leaf, as `walls/3`. The pieces of one dataset are not told apart. */
export function blockLabel(data: DataObject | null, [index, ...rest]: readonly number[]): string | undefined {
  if (data?.kind !== "multiblock" && data?.kind !== "amr") return undefined;
  const block = data.blocks[index];
  const below = blockLabel(block.data, rest);
  return (block.name ?? index) + (below === undefined ? "" : `/${below}`);
}
