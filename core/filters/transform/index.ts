export { Reflect } from "./reflect.ts";
export { Transform } from "./transform.ts";
export { WarpByScalar } from "./warp-by-scalar.ts";
export { WarpByVector } from "./warp-by-vector.ts";
