// The shapes of all data. Each is an immutable plain object, so it crosses bundles, ranks and sockets as it is.
import type { DataArray } from "./array.ts";

export type Vector3 = readonly [number, number, number];
/** The first and last point index along x, then y, then z. A last index below its first means no points. */
export type Extent = readonly [number, number, number, number, number, number];
/** The least and greatest x, then y, then z. */
export type Bounds = [number, number, number, number, number, number];

export interface Attributes {
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
  /** Arrays about the whole dataset, of any length. */
  readonly fieldData: readonly DataArray[];
}

/** Points and cells are numbered with x varying fastest. */
interface Structured extends Attributes {
  readonly extent: Extent;
  /** The extent of all ranks' pieces together, when the simulation gave it. */
  readonly wholeExtent?: Extent;
}

/** Point `(i, j, k)` of the extent lies at `origin + direction * (spacing * (i, j, k))`. */
export interface Image extends Structured {
  readonly kind: "image";
  readonly origin: Vector3;
  readonly spacing: Vector3;
  /** A 3 x 3 matrix, row after row. */
  readonly direction: readonly number[];
}

export interface RectilinearGrid extends Structured {
  readonly kind: "rectilinear";
  readonly coordinates: readonly [DataArray, DataArray, DataArray];
}

export interface CurvilinearGrid extends Structured {
  readonly kind: "curvilinear";
  readonly points: DataArray;
}

/** Cell `c` has the points from `connectivity[offsets[c]]` to before `connectivity[offsets[c + 1]]`. */
export interface CellArray {
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
}

/** Cells, and so cell data, are numbered through `verts`, `lines`, `polys` and `strips` in turn. */
export interface PolyData extends Attributes {
  readonly kind: "polydata";
  readonly points: DataArray;
  readonly verts: CellArray;
  readonly lines: CellArray;
  readonly polys: CellArray;
  readonly strips: CellArray;
}

/** Cell `c` has the faces from `cellOffsets[c]` to before `cellOffsets[c + 1]`: none unless it is a polyhedron. */
export interface PolyhedronFaces extends CellArray {
  readonly cellOffsets: Int32Array;
}

export interface UnstructuredGrid extends Attributes {
  readonly kind: "unstructured";
  readonly points: DataArray;
  /** A polyhedron lists each of its points once here, and its faces in `faces`. */
  readonly cells: CellArray;
  /** VTK's number for each cell's type. */
  readonly types: Uint8Array;
  readonly faces?: PolyhedronFaces;
}

export interface Table {
  readonly kind: "table";
  readonly rowData: readonly DataArray[];
  /** @internal It grows by a row for each sample, and its first columns are "TimeStep" and "Time". */
  readonly isHistory?: boolean;
  readonly fieldData: readonly DataArray[];
}

export interface Block {
  readonly name?: string;
  /** Other paths of names that select it, as a Catalyst assembly gives them. */
  readonly aliases?: readonly (readonly string[])[];
  /** `null` when the block is empty, or lives on another rank. */
  readonly data: DataObject | null;
}

/** A tree of data. The blocks of a `multipiece` are the parts of one dataset. */
export interface MultiBlock {
  readonly kind: "multiblock" | "multipiece";
  readonly blocks: readonly Block[];
  readonly fieldData: readonly DataArray[];
}

export interface AmrBlock extends Block {
  /** Only files give rectilinear blocks. */
  readonly data: Image | RectilinearGrid | null;
  readonly level: number;
  /** Its first and last cell along each axis, in cells of its level from the origin. Overlapping AMR only. */
  readonly box?: Extent;
}

/** Images in levels of refinement. Cells that a finer level covers are marked in `vtkGhostType`. */
export interface Amr {
  readonly kind: "amr";
  /** Ordered by level, the coarsest first. */
  readonly blocks: readonly AmrBlock[];
  /** Present when finer levels lie over coarser ones. */
  readonly overlap?: { readonly origin: Vector3; readonly spacings: readonly Vector3[] };
  readonly fieldData: readonly DataArray[];
}

export type StructuredGrid = Image | RectilinearGrid | CurvilinearGrid;
export type Dataset = StructuredGrid | PolyData | UnstructuredGrid;
export type Leaf = Dataset | Table;
export type Composite = MultiBlock | Amr;
export type DataObject = Leaf | Composite;

export const DATASET_KINDS = ["image", "rectilinear", "curvilinear", "polydata", "unstructured"] as const;
export const POLY_PARTS = ["verts", "lines", "polys", "strips"] as const;

export function isStructured(data: DataObject): data is StructuredGrid {
  return "extent" in data;
}

export function isComposite(data: DataObject): data is Composite {
  return "blocks" in data;
}
