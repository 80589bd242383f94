export { AnnotateTime } from "./annotate-time.ts";
export { AppendAttributes } from "./append-attributes.ts";
export { Elevation } from "./elevation.ts";
export { GenerateIds } from "./generate-ids.ts";
export { Histogram } from "./histogram.ts";
export { PassArrays } from "./pass-arrays.ts";
export { ProcessIdScalars } from "./process-id-scalars.ts";
export { RandomVectors } from "./random-vectors.ts";
