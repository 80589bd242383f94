// What legacy VTK files call things, for their reader and their writer.
import type { Role, ValueType } from "../data/array.ts";
import type { Leaf } from "../data/dataset.ts";

export const LEGACY_KINDS: Readonly<Record<Leaf["kind"], string>> = {
  image: "STRUCTURED_POINTS",
  rectilinear: "RECTILINEAR_GRID",
  curvilinear: "STRUCTURED_GRID",
  polydata: "POLYDATA",
  unstructured: "UNSTRUCTURED_GRID",
  table: "TABLE",
};

export const LEGACY_TYPES: Readonly<Record<ValueType, string>> = {
  Int8: "char",
  UInt8: "unsigned_char",
  Int16: "short",
  UInt16: "unsigned_short",
  Int32: "int",
  UInt32: "unsigned_int",
  Int64: "vtktypeint64",
  UInt64: "vtktypeuint64",
  Float32: "float",
  Float64: "double",
  String: "string",
};

export const LEGACY_PARTS = {
  verts: "VERTICES",
  lines: "LINES",
  polys: "POLYGONS",
  strips: "TRIANGLE_STRIPS",
};

/** The keywords that introduce an array as `KEYWORD name type`, with its role and its number of components. */
export const FIXED_ATTRIBUTES = new Map<string, { readonly role?: Role; readonly components: number }>([
  ["VECTORS", { role: "vectors", components: 3 }],
  ["NORMALS", { role: "normals", components: 3 }],
  ["TENSORS", { role: "tensors", components: 9 }],
  ["TENSORS6", { role: "tensors", components: 6 }],
  ["GLOBAL_IDS", { role: "globalIds", components: 1 }],
  ["PEDIGREE_IDS", { role: "pedigreeIds", components: 1 }],
  ["EDGE_FLAGS", { components: 1 }],
]);
