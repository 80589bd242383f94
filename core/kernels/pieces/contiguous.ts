import { type DataArray, withValues } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";

/** The data with interleaved arrays, so that cutting many parts out of it copies a strided array only once. */
export function contiguous<D extends Dataset>(data: D, memory: Memory): D {
  const copy = (array: DataArray): DataArray => withValues(array, interleaved(array, memory));
  return {
    ...data,
    ...("points" in data && { points: copy(data.points) }),
    pointData: data.pointData.map(copy),
    cellData: data.cellData.map(copy),
  };
}
