export { nonOverlappingAmr, overlappingAmr } from "../data/amr.ts";
export { Conditions } from "./conditions.ts";
export { Scripts } from "./scripts.ts";
