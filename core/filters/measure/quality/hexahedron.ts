import { HEXAHEDRON } from "../../../data/cell-types.ts";
import { edgesOf, SOLID_FACES, swapAligned } from "../../../kernels/cells/cell-shapes.ts";
import {
  type Corners,
  distortion,
  edgeRatio,
  equiangleSkew,
  greatest,
  jacobian,
  type Local,
  least,
  length,
  lists,
  type Measure,
  meanOfRatios,
  ratio,
  relativeSize,
  scaledJacobian,
  share,
  sum,
  volume,
} from "./corners.ts";

const FACES = SOLID_FACES[HEXAHEDRON] ?? [];
const EDGES = edgesOf(FACES);
const DIAGONALS = lists("06 17 24 35");
/** Each corner, then its neighbours in right-handed order. */
const CORNERS = lists("0134 1205 2316 3027 4750 5461 6572 7643");
const AXIS_PAIRS = lists("01 02 12");
/** The mean edge along each parametric axis, and how each pair of those twists. */
const AXES = [0, 1, 2].map((axis) =>
  CORNERS.map((_, corner) => ((swapAligned(corner) >> axis) & 1) / 2 - 1 / 4),
);
const TWISTS = AXIS_PAIRS.map(([a, b]) => AXES[a].map((weight, corner) => 4 * weight * AXES[b][corner]));

const axes = (cell: Corners): Corners => cell.combine(0, AXES[0]).combine(1, AXES[1]).combine(2, AXES[2]);

const frobenius: Local = (cell, corner) => {
  cell.span(corner).cross(1, 2, 4).cross(2, 0, 5);
  const determinant = cell.determinant();
  return ratio(
    Math.sqrt(cell.squares() * (cell.dot(3, 3) + cell.dot(4, 4) + cell.dot(5, 5))),
    3 * determinant,
  );
};
const cornerShape: Local = (cell, corner) =>
  share(3 * Math.cbrt(Math.max(0, jacobian(cell, corner)) ** 2), cell.squares());

/** Of the three vectors that are set. */
function oddyOf(cell: Corners): number {
  let metric = 0;
  for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) metric += cell.dot(a, b) ** 2;
  return ratio(metric - cell.squares() ** 2 / 3, Math.max(0, cell.determinant()) ** (4 / 3));
}
const oddy: Local = (cell, corner) => oddyOf(cell.span(corner));

const aspect: Local = (cell, pair) =>
  Math.max(ratio(cell.norm(pair[0]), cell.norm(pair[1])), ratio(cell.norm(pair[1]), cell.norm(pair[0])));
const skew: Local = (cell, pair) => Math.abs(cell.cosine(pair[0], pair[1]));
const taper: Local = (cell, pair) =>
  ratio(
    cell.combine(3, TWISTS[AXIS_PAIRS.indexOf(pair)]).norm(3),
    Math.min(cell.norm(pair[0]), cell.norm(pair[1])),
  );

const size: Measure = (cell, mean) => relativeSize(sum(cell, CORNERS, jacobian) / 8, mean);
const shape: Measure = (cell) => least(cell, CORNERS, cornerShape);
const shear: Measure = (cell) => Math.max(0, least(cell, CORNERS, scaledJacobian));

/** The length that bounds an explicit solver's time step: the volume over its gradient by the points' positions. */
const dimension: Measure = ({ element }) => {
  const { mapping, gradients } = element;
  const slopes = new Float64Array(24);
  for (const place of mapping.shape.quadrature) {
    if (!mapping.gradients(place, gradients)) continue;
    for (let at = 0; at < 24; at++) slopes[at] += place.weight * mapping.frame.measure * gradients[at];
  }
  return share(Math.abs(element.integrate()), Math.SQRT2 * Math.hypot(...slopes));
};

export const HEXAHEDRON_MEASURES = {
  Diagonal: (cell) => share(least(cell, DIAGONALS, length), greatest(cell, DIAGONALS, length)),
  Dimension: dimension,
  Distortion: distortion,
  "Edge Ratio": edgeRatio(EDGES),
  "Equiangle Skew": equiangleSkew(FACES),
  Jacobian: (cell) => Math.min(axes(cell).determinant(), least(cell, CORNERS, jacobian)),
  "Maximum Aspect Frobenius": (cell) => greatest(cell, CORNERS, frobenius),
  "Maximum Edge Ratio": (cell) => greatest(axes(cell), AXIS_PAIRS, aspect),
  "Mean Aspect Frobenius": (cell) => meanOfRatios(cell, CORNERS, frobenius),
  "Nodal Jacobian Ratio": (cell) =>
    -ratio(-least(cell, CORNERS, jacobian), greatest(cell, CORNERS, jacobian)),
  Oddy: (cell) => Math.max(oddyOf(axes(cell)), greatest(cell, CORNERS, oddy)),
  "Relative Size Squared": size,
  "Scaled Jacobian": (cell) =>
    Math.min(
      share(axes(cell).determinant(), cell.norm(0) * cell.norm(1) * cell.norm(2)),
      least(cell, CORNERS, scaledJacobian),
    ),
  Shape: shape,
  "Shape and Size": (cell, mean) => shape(cell, mean) * size(cell, mean),
  Shear: shear,
  "Shear and Size": (cell, mean) => shear(cell, mean) * size(cell, mean),
  Skew: (cell) => greatest(axes(cell), AXIS_PAIRS, skew),
  Stretch: (cell) => share(Math.sqrt(3) * least(cell, EDGES, length), greatest(cell, DIAGONALS, length)),
  Taper: (cell) => greatest(axes(cell), AXIS_PAIRS, taper),
  Volume: volume,
} satisfies Record<string, Measure>;
