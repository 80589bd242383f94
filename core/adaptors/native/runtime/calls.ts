// The calls that describe an input, as library/grids.c notes them.
import type { NumericType, Role } from "../../../data/array.ts";

export interface SharedArray {
  readonly type: NumericType;
  readonly components: number;
  readonly tuples: number;
  readonly stride: number;
  readonly role?: Role;
  /** One, or one for each component, or none for an empty array: a region of the shared file, and a byte in it. */
  readonly buffers: readonly (readonly [offset: number, size: number, start: number])[];
}

export const LEAF_KINDS = [
  "image",
  "rectilinear",
  "curvilinear",
  "unstructured",
  "polydata",
  "table",
] as const;
export const COMPOSITE_KINDS = ["multiblock", "multipiece", "overlappingAmr", "nonOverlappingAmr"] as const;

export type LeafKind = (typeof LEAF_KINDS)[number];
export type GridKind = LeafKind | (typeof COMPOSITE_KINDS)[number];
export type FieldPlace = "pointData" | "cellData" | "fieldData" | "rowData";

export interface GridCall {
  readonly call: "grid";
  readonly kind: GridKind;
  readonly extent?: readonly number[];
  readonly wholeExtent?: readonly number[];
  readonly origin?: readonly number[];
  readonly spacing?: readonly number[];
  readonly direction?: readonly number[];
  /** 0 when each cell has its own. */
  readonly cellType?: number;
  readonly firstIndex?: 0 | 1;
}

export interface BlockCall {
  readonly call: "beginBlock";
  readonly level: number;
  readonly number: number;
  readonly name?: string;
}

export type Call =
  | GridCall
  | BlockCall
  | { readonly call: "endBlock" | "forgetFields" }
  | { readonly call: "gridArray"; readonly part: string; readonly array: SharedArray }
  | {
      readonly call: "field";
      readonly association: FieldPlace;
      readonly name: string;
      readonly array: SharedArray;
    }
  | { readonly call: "text"; readonly association: FieldPlace; readonly name: string; readonly text: string };

export function isLeafKind(kind: GridKind): kind is LeafKind {
  return LEAF_KINDS.includes(kind as LeafKind);
}
