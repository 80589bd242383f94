// What VTK XML calls things, for its reader and its writer.
import type { Role } from "../data/array.ts";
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
