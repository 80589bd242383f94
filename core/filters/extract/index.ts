export { ExtractCellsByRegion } from "./extract-cells-by-region.ts";
export { ExtractEdges } from "./extract-edges.ts";
export { ExtractSelection } from "./extract-selection.ts";
export { ExtractSubset } from "./extract-subset.ts";
export { ExtractSurface } from "./extract-surface.ts";
export { MaskPoints } from "./mask-points.ts";
export { Threshold } from "./threshold.ts";
