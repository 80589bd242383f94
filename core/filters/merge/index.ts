export { AppendDatasets } from "./append-datasets.ts";
export { AppendGeometry } from "./append-geometry.ts";
export { Clean } from "./clean.ts";
export { CleanToGrid } from "./clean-to-grid.ts";
export { MergeBlocks } from "./merge-blocks.ts";
