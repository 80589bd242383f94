export { CellDataToPointData } from "./cell-data-to-point-data.ts";
export { Median } from "./median.ts";
export { PointDataToCellData } from "./point-data-to-cell-data.ts";
