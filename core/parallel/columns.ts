import type { DataArray } from "../data/array.ts";
import { combineEverywhere } from "./combine.ts";
import type { Ranks } from "./statistics.ts";

/** An array without its values. */
export type Column = Pick<DataArray, "name" | "type" | "components" | "roles" | "componentNames">;

/** The array that can fill a column. Numbers of any type can. */
export function findColumn<T extends Column>(arrays: readonly T[], column: Column): T | undefined {
  return arrays.find(
    ({ name, components, type }) =>
      name === column.name &&
      components === column.components &&
      (type === "String") === (column.type === "String"),
  );
}

function unite(lists: readonly (readonly Column[])[], partial: boolean): Column[] {
  const columns = new Map<string, Column>();
  for (const { name, type, components, roles, componentNames } of lists.flat()) {
    const column = { name, type, components, roles, componentNames };
    const known = columns.get(name);
    if (!known) columns.set(name, column);
    else if (known.type !== type && findColumn([known], column))
      columns.set(name, { ...known, type: "Float64" });
  }
  return [...columns.values()].filter((column) => partial || lists.every((list) => findColumn(list, column)));
}

/**
 * The arrays that the blocks of all ranks have in common, or with `partial`, that any of them has. Each rank gives a
 * list for each of its blocks, and all get the same answer. Numbers of different types become `Float64`.
 */
export function agreeOnColumns(
  lists: readonly (readonly Column[])[],
  partial: boolean,
  ranks: Ranks,
): Column[] {
  // A rank with no blocks has no say.
  const agree = (some: typeof lists): Column[][] => (some.length > 0 ? [unite(some, partial)] : []);
  return combineEverywhere(agree(lists), (parts) => agree(parts.flat()), ranks).flat();
}
