import type { DataArray } from "../data/array.ts";
import { findArray } from "../data/attributes.ts";

/** The field arrays that hold a file's time: by ParaView's custom, and by VisIt's. */
export const TIME_ARRAYS: readonly string[] = ["TimeValue", "TIME"];

export function statedTime(fieldData: readonly DataArray[]): number | undefined {
  return TIME_ARRAYS.map((name) => findArray(fieldData, name))
    .map((array) => (array && array.type !== "String" ? Number(array.buffers[0][0]) : Number.NaN))
    .find(Number.isFinite);
}
