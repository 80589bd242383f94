// A table, or the points of some lines, as cells of text. Only the rows that are asked for are read.
import { COMPONENT_AXES, componentOf, type DataArray } from "../../../../core/data/array.ts";
import type { PolyData, Table } from "../../../../core/data/dataset.ts";
import { GHOST_ARRAY } from "../../../../core/data/ghosts.ts";
import { rowArraysOf } from "../content/kinds.ts";
import type { Layer } from "../content/props.ts";

/** Browsers cut off an element that is much higher than this, in pixels. */
const TALLEST = 8e6;

export interface Rows {
  readonly count: number;
  readonly columns: readonly { readonly name: string; readonly isText: boolean }[];
  cellsAt(row: number): string[];
}

function columnsOf(leaf: Table | PolyData): DataArray[] {
  const points = leaf.kind === "table" ? [] : [{ ...leaf.points, name: "Points" }];
  return [...points, ...rowArraysOf(leaf)]
    .filter(({ name }) => name !== GHOST_ARRAY)
    .flatMap((array) => {
      const { name, components, componentNames = COMPONENT_AXES[components]?.split(" ") } = array;
      if (components === 1) return [array];
      return Array.from({ length: components }, (_, at) => ({
        ...componentOf(array, at),
        name: `${name} ${componentNames?.[at] ?? at}`,
      }));
    });
}

/** A Float32 gets the fewest digits that give it back, and a Float64 at most 12. Integers get all theirs. */
function textAt({ buffers, stride, type, tuples }: DataArray, row: number): string {
  if (row >= tuples) return "";
  const value = buffers[0][row * stride];
  if (typeof value !== "number" || !Number.isFinite(value)) return String(value);
  if (type !== "Float32") return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** Leaves follow each other. Where one lacks a column, its cells are empty. */
export function rowsOf(leaves: readonly (Table | PolyData)[]): Rows {
  const parts = leaves.map(columnsOf).map((arrays) => ({
    arrays: new Map(arrays.map((array) => [array.name, array])),
    count: arrays.reduce((most, { tuples }) => Math.max(most, tuples), 0),
  }));
  const all = new Map(parts.flatMap(({ arrays }) => [...arrays]));
  const columns = Array.from(all, ([name, { type }]) => ({ name, isText: type === "String" }));
  function cellsAt(row: number): string[] {
    let part = 0;
    let within = row;
    for (; within >= parts[part].count; part++) within -= parts[part].count;
    return columns.map(({ name }) => {
      const array = parts[part].arrays.get(name);
      return array ? textAt(array, within) : "";
    });
  }
  return { count: parts.reduce((sum, { count }) => sum + count, 0), columns, cellsAt };
}

/** Says so if the simulation has sent only the first rows of a table. */
export function rowsTold(count: number, { extract }: Layer): string {
  const all = extract?.content?.type === "table" ? Math.max(count, extract.figures?.rows ?? 0) : count;
  const rows = `${all.toLocaleString("en")} ${all === 1 ? "row" : "rows"}`;
  return count < all ? `The first ${count.toLocaleString("en")} of ${rows}` : rows;
}

/** How far a table of `count` rows scrolls when `fitting` of them are seen, in pixels. */
export function travelOf(count: number, fitting: number, rowHeight: number): number {
  return Math.min(TALLEST, Math.max(0, count - fitting) * rowHeight);
}

/** The first row that is seen once it has scrolled by a `share` of that. */
export function firstRowAt(share: number, count: number, fitting: number): number {
  return Math.round(Math.min(1, Math.max(0, share || 0)) * Math.max(0, count - fitting));
}
