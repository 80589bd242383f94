export { ComputeDerivatives } from "./compute-derivatives.ts";
export { Gradient } from "./gradient.ts";
