export { nonOverlappingAmr, overlappingAmr } from "../data/amr.ts";
export { Conditions } from "./conditions.ts";
export { CrinkleSlice } from "./crinkle-slice.ts";
export { GhostCells } from "./ghost-cells.ts";
export { Live } from "./live.ts";
export { Scripts } from "./scripts.ts";
export { Steering } from "./steering.ts";
export { ThoroughChecks } from "./thorough-checks.ts";
