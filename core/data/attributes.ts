import type { DataArray } from "./array.ts";
import type { DataObject, Dataset } from "./dataset.ts";

/** What an array's tuples belong to, in ParaView's words. */
export type Association = "POINTS" | "CELLS" | "ROWS" | "FIELD";

export const ATTRIBUTE_KEYS = {
  POINTS: "pointData",
  CELLS: "cellData",
  ROWS: "rowData",
  FIELD: "fieldData",
} as const;

type Holder = Partial<Record<(typeof ATTRIBUTE_KEYS)[Association], readonly DataArray[]>>;

export function arraysOf(data: DataObject, association: Association): readonly DataArray[] {
  return (data as Holder)[ATTRIBUTE_KEYS[association]] ?? [];
}

export function findArray(arrays: readonly DataArray[], name: string): DataArray | undefined {
  return arrays.find((array) => array.name === name);
}

/** Adds arrays to a list. Each replaces one of its name, and takes over the roles that it claims. */
export function mergeArrays(arrays: readonly DataArray[], added: readonly DataArray[]): DataArray[] {
  const claimed = added.flatMap((array) => array.roles);
  const kept = arrays
    .filter((array) => !findArray(added, array.name))
    .map((array) => ({ ...array, roles: array.roles.filter((role) => !claimed.includes(role)) }));
  return [...kept, ...added];
}

/** The same data with more arrays. Its geometry and its other arrays are shared. */
export function withArrays<D extends DataObject>(
  data: D,
  association: Association,
  ...added: DataArray[]
): D {
  return { ...data, [ATTRIBUTE_KEYS[association]]: mergeArrays(arraysOf(data, association), added) };
}

export function withPointData<D extends Dataset>(data: D, ...added: DataArray[]): D {
  return withArrays(data, "POINTS", ...added);
}

export function withCellData<D extends Dataset>(data: D, ...added: DataArray[]): D {
  return withArrays(data, "CELLS", ...added);
}
