export { CellCenters } from "./cell-centers.ts";
export { CellSize } from "./cell-size.ts";
export { IntegrateVariables } from "./integrate-variables.ts";
export { MeshQuality } from "./mesh-quality.ts";
