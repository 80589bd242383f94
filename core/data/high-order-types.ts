// VTK's numbers for the cell types that need the feature HighOrderCells.
import type { Dataset } from "./dataset.ts";

export const QUADRATIC_LINEAR_QUAD = 30;
export const QUADRATIC_LINEAR_WEDGE = 31;
export const BIQUADRATIC_QUADRATIC_WEDGE = 32;
export const BIQUADRATIC_QUADRATIC_HEXAHEDRON = 33;
export const BIQUADRATIC_TRIANGLE = 34;
export const CUBIC_LINE = 35;
export const QUADRATIC_POLYGON = 36;
export const TRIQUADRATIC_PYRAMID = 37;
export const CONVEX_POINT_SET = 41;
/** A triangle, a quadrilateral, a tetrahedron, a hexahedron and a wedge follow each of these two. */
export const LAGRANGE_CURVE = 68;
export const BEZIER_CURVE = 75;
/** VTK keeps these two numbers for pyramids, and defines no such cells. */
const LAGRANGE_PYRAMID = 74;
const BEZIER_PYRAMID = 81;

/** The types of any order, by name. */
export const HIGH_ORDER_TYPES: Readonly<Record<HighOrderTypeName, number>> = {
  lagrangeCurve: 68,
  lagrangeTriangle: 69,
  lagrangeQuad: 70,
  lagrangeTetra: 71,
  lagrangeHexahedron: 72,
  lagrangeWedge: 73,
  bezierCurve: 75,
  bezierTriangle: 76,
  bezierQuad: 77,
  bezierTetra: 78,
  bezierHexahedron: 79,
  bezierWedge: 80,
};

export type HighOrderTypeName =
  `${"lagrange" | "bezier"}${"Curve" | "Triangle" | "Quad" | "Tetra" | "Hexahedron" | "Wedge"}`;

export function isHighOrder(type: number): boolean {
  if (type < LAGRANGE_CURVE)
    return type >= QUADRATIC_LINEAR_QUAD && (type <= TRIQUADRATIC_PYRAMID || type === CONVEX_POINT_SET);
  return type < BEZIER_PYRAMID && type !== LAGRANGE_PYRAMID;
}

/** Whether a high-order type has no shape functions, but is a polygon or a polyhedron of its points. */
export function isPolytope(type: number): boolean {
  return type === QUADRATIC_POLYGON || type === CONVEX_POINT_SET;
}

/** Whether all cells are of the types below 16, which are linear. It reads four at a time, since most meshes are such. */
export function areAllLinear(types: Uint8Array): boolean {
  const view = new DataView(types.buffer, types.byteOffset, types.length);
  const { length } = types;
  let bits = 0;
  let at = 0;
  for (; at + 16 <= length; at += 16)
    bits |=
      view.getInt32(at, true) |
      view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) |
      view.getInt32(at + 12, true);
  for (; at < length; at++) bits |= types[at];
  return (bits & 0xf0f0f0f0) === 0;
}

export function hasHighOrderCells(types: Uint8Array): boolean {
  for (let cell = areAllLinear(types) ? types.length : 0; cell < types.length; cell++)
    if (isHighOrder(types[cell])) return true;
  return false;
}

/** Whether it takes the feature to make linear cells of some data, for an algorithm with these `divisions`. */
export function isSubdivided(data: Dataset, divisions?: number): boolean {
  return data.kind === "unstructured" && (divisions !== undefined || hasHighOrderCells(data.types));
}
