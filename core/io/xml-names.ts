// What VTK XML calls things, for its reader and its writer.
import type { DataArray, Role } from "../data/array.ts";
import type { Leaf } from "../data/dataset.ts";

export const XML_TYPES: Readonly<Record<Leaf["kind"], readonly [element: string, extension: string]>> = {
  image: ["ImageData", "vti"],
  rectilinear: ["RectilinearGrid", "vtr"],
  curvilinear: ["StructuredGrid", "vts"],
  polydata: ["PolyData", "vtp"],
  unstructured: ["UnstructuredGrid", "vtu"],
  table: ["Table", "vtt"],
};

/** VTK 9 changed the order of their points, and tells by a file's version which order it has. */
export const HIGHER_ORDER_HEXAHEDRA: readonly number[] = [67, 72, 79];

/** The name of a role or of a part of polydata in a file. */
export function xmlName(name: Role | "verts" | "lines" | "polys" | "strips"): string {
  return name === "tcoords" ? "TCoords" : name[0].toUpperCase() + name.slice(1);
}

/** VTK fails on a point or cell array with no name, so this stands for none. */
export const UNNAMED = "(unnamed)";

/** The numbers of components that VTK allows in a role, where that is neither one nor any. */
const WIDTHS: Partial<Record<Role, readonly number[]>> = {
  vectors: [3],
  normals: [3],
  tcoords: [1, 2, 3],
  tensors: [6, 9],
  higherOrderDegrees: [3],
};

/** VTK complains of an array that does not fit its role, such as a vector of two. That gets a name which it passes over. */
export function roleAttribute(role: Role, { type, components }: DataArray): string {
  const hasType = role.endsWith("Ids") ? /^Int[136]/.test(type) : type !== "String";
  const fits = hasType && (role === "scalars" || (WIDTHS[role] ?? [1]).includes(components));
  return (fits ? "" : "Other") + xmlName(role);
}
