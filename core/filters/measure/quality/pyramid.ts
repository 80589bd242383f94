import { PYRAMID } from "../../../data/cell-types.ts";
import { edgesOf, SOLID_FACES } from "../../../kernels/cells/cell-shapes.ts";
import {
  equiangleSkew,
  greatest,
  jacobian,
  least,
  length,
  lists,
  type Measure,
  share,
  volume,
} from "./corners.ts";
import { quadShape } from "./quad.ts";
import { tetrahedronScaledJacobian } from "./tetrahedron.ts";

const FACES = SOLID_FACES[PYRAMID] ?? [];
const EDGES = edgesOf(FACES);
/** The tetrahedron at each corner of the base. */
const CORNERS = lists("0134 1204 2314 3024");
const FIRST_CORNER = [0, 1, 3];
const TO_APEX = [-1 / 4, -1 / 4, -1 / 4, -1 / 4, 1];

/** The shape of the base, times how upright the pyramid is, times how near its height is to the ideal one. */
const shape: Measure = (cell, mean) => {
  const ideal = greatest(cell, EDGES, length) / Math.SQRT2;
  const upright = cell.span(FIRST_CORNER).cross(0, 1).combine(2, TO_APEX).cosine(2, 3);
  const height = upright * cell.norm(2);
  return height > 0 ? quadShape(cell, mean) * upright * Math.min(share(height, ideal), ideal / height) : 0;
};

export const PYRAMID_MEASURES = {
  "Equiangle Skew": equiangleSkew(FACES),
  Jacobian: (cell) => least(cell, CORNERS, jacobian),
  "Scaled Jacobian": (cell) =>
    1 - Math.abs(1 - Math.SQRT2 * Math.max(0, least(cell, CORNERS, tetrahedronScaledJacobian))),
  Shape: shape,
  Volume: volume,
} satisfies Record<string, Measure>;
