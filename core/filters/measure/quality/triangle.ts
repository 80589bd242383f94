import {
  angle,
  cornersOf,
  DEGREES,
  doubleArea,
  edgeRatio,
  equiangleSkew,
  greatest,
  least,
  length,
  lists,
  type Measure,
  ratio,
  relativeSize,
  share,
  squaredLength,
  sum,
} from "./corners.ts";

const FACE = [0, 1, 2];
const EDGES = lists("01 12 20");
const CORNERS = cornersOf(FACE);
const ROOT_3 = Math.sqrt(3);

const area: Measure = (cell) => doubleArea(cell, FACE) / 2;
const condition: Measure = (cell) =>
  ratio(sum(cell, EDGES, squaredLength), 2 * ROOT_3 * doubleArea(cell, FACE));
const shape: Measure = (cell) => share(2 * ROOT_3 * doubleArea(cell, FACE), sum(cell, EDGES, squaredLength));
const size: Measure = (cell, mean) => relativeSize(area(cell, mean), mean);

/** The circumradius over twice the inradius. */
const radiusRatio: Measure = (cell) => {
  const a = length(cell, EDGES[0]);
  const b = length(cell, EDGES[1]);
  const c = length(cell, EDGES[2]);
  return ratio(a * b * c * (a + b + c), 4 * doubleArea(cell, FACE) ** 2);
};

export const TRIANGLE_MEASURES = {
  Area: area,
  "Aspect Frobenius": condition,
  "Aspect Ratio": (cell) =>
    ratio(greatest(cell, EDGES, length) * sum(cell, EDGES, length), 2 * ROOT_3 * doubleArea(cell, FACE)),
  Condition: condition,
  // A straight triangle has the same Jacobian everywhere.
  Distortion: () => 1,
  "Edge Ratio": edgeRatio(EDGES),
  "Equiangle Skew": equiangleSkew([FACE]),
  "Maximum Angle": (cell) => greatest(cell, CORNERS, angle),
  "Minimum Angle": (cell) => least(cell, CORNERS, angle),
  "Normalized Inradius": (cell, mean) => 1 / radiusRatio(cell, mean),
  "Radius Ratio": radiusRatio,
  "Relative Size Squared": size,
  "Scaled Jacobian": (cell) => (2 / ROOT_3) * Math.sin(least(cell, CORNERS, angle) / DEGREES),
  Shape: shape,
  "Shape and Size": (cell, mean) => shape(cell, mean) * size(cell, mean),
} satisfies Record<string, Measure>;
