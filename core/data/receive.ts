import { settleGhosts } from "./blanking.ts";
import { checkShape } from "./check.ts";
import { mapLeaves } from "./composite.ts";
import { type DataObject, type Dataset, isStructured } from "./dataset.ts";
import { fullExtent } from "./grids.ts";

/** A grid from outside, checked and in the form that filters take. */
export function checkedGrid(
  grid: DataObject,
  wholeExtent?: readonly number[],
  checkIndices?: (data: Dataset) => void,
): DataObject {
  const isPiece = wholeExtent && grid.kind && isStructured(grid);
  const data = isPiece ? { ...grid, wholeExtent: fullExtent(wholeExtent) } : grid;
  checkShape(data, checkIndices);
  // Each leaf becomes a new object, so nothing remembered about last step's is taken for this step's.
  return mapLeaves(data, (leaf) => settleGhosts({ ...leaf }), true);
}
