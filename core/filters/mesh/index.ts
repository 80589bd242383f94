export { Connectivity } from "./connectivity.ts";
export { Shrink } from "./shrink.ts";
