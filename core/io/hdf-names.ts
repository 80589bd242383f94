// What VTKHDF calls things, for its writer and its reader.
import type { Association } from "../data/attributes.ts";
import type { Leaf } from "../data/dataset.ts";

export const ROOT = "/VTKHDF";
export const ASSEMBLY = `${ROOT}/Assembly`;

/** What the format has no place for lies outside its group, where VTK does not look. */
export const STEP_NUMBERS = "/Catalyze/Steps";

/** Before the path of an array or a block: for each step, whether the data lacked it. */
export const MISSING = "/Catalyze/Missing";
/** Before the path of a structured grid: its extent and placement as they were given. */
export const GRIDS = "/Catalyze/Grids";
/** The attribute of an array that holds, as JSON, its true name, all its roles, and its components with their names. */
export const DETAILS = "Catalyze";

export const HDF_TYPES = {
  image: "ImageData",
  rectilinear: "RectilinearGrid",
  curvilinear: "StructuredGrid",
  polydata: "PolyData",
  unstructured: "UnstructuredGrid",
  table: "Table",
} as const satisfies Record<Leaf["kind"], string>;

export const AMR_TYPE = "OverlappingAMR";
export const TREE_TYPE = "MultiBlockDataSet";

export const ARRAY_GROUPS: Readonly<Record<Association, string>> = {
  POINTS: "PointData",
  CELLS: "CellData",
  ROWS: "RowData",
  FIELD: "FieldData",
};

/** In the order of `POLY_PARTS`. */
export const POLY_GROUPS = ["Vertices", "Lines", "Polygons", "Strips"];

/** A name that HDF5 takes for one link, and that is not taken yet. */
export function linkName(wanted: string, isTaken: (name: string) => boolean): string {
  const name = wanted.replace(/[/\0]|^\.?$|\p{Surrogate}/gu, "_");
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name}_${number}`;
  return free;
}
