import { dataArray } from "./array.ts";
import { pointCount } from "./counts.ts";
import type { CellArray, Leaf, PolyData, UnstructuredGrid } from "./dataset.ts";

export const NO_CELLS: CellArray = { offsets: new Int32Array(1), connectivity: new Int32Array(0) };

const nothing = {
  points: dataArray("Points", new Float32Array(0), 3),
  pointData: [],
  cellData: [],
  fieldData: [],
};

/** Spread this, and give only the parts that a result has. */
export const EMPTY_POLYDATA: PolyData = {
  kind: "polydata",
  ...nothing,
  verts: NO_CELLS,
  lines: NO_CELLS,
  polys: NO_CELLS,
  strips: NO_CELLS,
};

export const EMPTY_UNSTRUCTURED: UnstructuredGrid = {
  kind: "unstructured",
  ...nothing,
  cells: NO_CELLS,
  types: new Uint8Array(0),
};

export function isEmpty(leaf: Leaf): boolean {
  return leaf.kind === "table" ? !leaf.rowData[0]?.tuples : pointCount(leaf) === 0;
}
