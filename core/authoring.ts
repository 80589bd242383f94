// What an edition's own filter imports, as "catalyze/algorithm". The rest of core/ may change; this stays.
export { type DataArray, dataArray } from "./data/array.ts";
export { withCellData, withPointData } from "./data/attributes.ts";
export { cellCount, pointCount } from "./data/counts.ts";
export type { DataObject, Dataset } from "./data/dataset.ts";
export type { Memory } from "./data/memory.ts";
export { pointsOf, withPoints } from "./data/points.ts";
export { floats } from "./data/values.ts";
export { CatalyzeError } from "./diagnostics/problem.ts";
export { pointArray } from "./kernels/meshes/point-array.ts";
export { onlyFor } from "./narrowing/guard.ts";
export type { Context, LeafContext } from "./pipeline/context.ts";
export { defineFilter, defineGlobalFilter, defineSource, defineWriter } from "./pipeline/define.ts";
export {
  anyArray,
  boolean,
  choice,
  integer,
  list,
  number,
  optional,
  text,
  vector3,
} from "./pipeline/property-types.ts";
export { defineAccumulator } from "./temporal/accumulator.ts";
