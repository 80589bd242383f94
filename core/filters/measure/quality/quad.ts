import {
  angle,
  type Corners,
  distortion,
  doubleArea,
  edgeRatio,
  equiangleSkew,
  greatest,
  innerAngle,
  isReflex,
  type Local,
  least,
  length,
  lists,
  type Measure,
  meanOfRatios,
  quadCornersOf,
  ratio,
  relativeSize,
  share,
  squaredLength,
  sum,
} from "./corners.ts";

const FACE = [0, 1, 2, 3];
const EDGES = lists("01 12 23 30");
const CHORDS = lists("01 12 23 30 02 13");
const CORNERS = quadCornersOf(FACE);
const OPPOSITES = lists("02 13");
const [ALONG, ACROSS, TWIST] = [
  [-1, 1, 1, -1],
  [-1, -1, 1, 1],
  [1, -1, 1, -1],
];

/** Sets vectors 0 and 1 to the lines that join the middles of opposite edges, doubled. */
const axes = (cell: Corners): Corners => cell.combine(0, ALONG).combine(1, ACROSS);

/** The area that the two edges at a corner span, along the normal at the centre. It leaves them in vectors 0 and 1. */
const jacobian: Local = (cell, corner) =>
  share(axes(cell).cross(0, 1, 4).span(corner).cross(0, 1).dot(3, 4), cell.norm(4));
const squares = (cell: Corners): number => cell.dot(0, 0) + cell.dot(1, 1);
const scaledJacobian: Local = (cell, corner) => share(jacobian(cell, corner), cell.norm(0) * cell.norm(1));
const cornerShape: Local = (cell, corner) => share(2 * jacobian(cell, corner), squares(cell));
const frobenius: Local = (cell, corner) => ratio(squares(cell.span(corner)), 2 * doubleArea(cell, corner));
const oddy: Local = (cell, corner) => {
  const span = doubleArea(cell, corner);
  return ratio((cell.dot(0, 0) - cell.dot(1, 1)) ** 2 + 4 * cell.dot(0, 1) ** 2, 2 * span * span);
};
/** The triangle at a reflex corner lies outside the cell. */
const signedDoubleArea: Local = (cell, corner) =>
  isReflex(cell, corner) ? -doubleArea(cell, corner) : doubleArea(cell, corner);
/** The cosine between the normals at two corners. */
const flatness: Local = (cell, pair) =>
  cell.span(CORNERS[pair[0]]).cross(0, 1, 4).span(CORNERS[pair[1]]).cross(0, 1).cosine(3, 4);

const area: Measure = (cell) => sum(cell, CORNERS, jacobian) / 4;
const size: Measure = (cell, mean) => relativeSize(area(cell, mean), mean);
const shear: Measure = (cell) => Math.max(0, least(cell, CORNERS, scaledJacobian));

/** Of the first four corners, so a pyramid's base too. */
export const quadShape: Measure = (cell) => Math.max(0, least(cell, CORNERS, cornerShape));

/** The shortest edge of a face over its longest diagonal, 1 for a square. */
export const stretch: Local = (cell, face) => {
  let shortest = Infinity;
  let longest = 0;
  for (let at = 0; at < 4; at++) {
    cell.edge(0, face[at], face[(at + 1) & 3]);
    cell.edge(1, face[at], face[at ^ 2]);
    shortest = Math.min(shortest, cell.norm(0));
    longest = Math.max(longest, cell.norm(1));
  }
  return share(Math.SQRT2 * shortest, longest);
};

export const QUAD_MEASURES = {
  Area: area,
  "Aspect Ratio": (cell) =>
    ratio(
      greatest(cell, EDGES, length) * sum(cell, EDGES, length),
      2 * (signedDoubleArea(cell, CORNERS[1]) + signedDoubleArea(cell, CORNERS[3])),
    ),
  Condition: (cell, mean) => ratio(1, quadShape(cell, mean)),
  Distortion: (cell, mean) => {
    const lowest = least(cell, CORNERS, jacobian);
    return lowest > 0 ? distortion(cell, mean) : share(lowest, area(cell, mean));
  },
  "Edge Ratio": edgeRatio(EDGES),
  "Equiangle Skew": equiangleSkew([FACE]),
  Jacobian: (cell) => least(cell, CORNERS, jacobian),
  "Maximum Angle": (cell) => greatest(cell, CORNERS, innerAngle),
  "Maximum Aspect Frobenius": (cell) => greatest(cell, CORNERS, frobenius),
  "Maximum Edge Ratio": (cell) =>
    Math.max(ratio(axes(cell).norm(0), cell.norm(1)), ratio(cell.norm(1), cell.norm(0))),
  "Mean Aspect Frobenius": (cell) => meanOfRatios(cell, CORNERS, frobenius),
  "Minimum Angle": (cell) => least(cell, CORNERS, angle),
  Oddy: (cell) => greatest(cell, CORNERS, oddy),
  "Radius Ratio": (cell) =>
    ratio(
      Math.sqrt((sum(cell, EDGES, squaredLength) * greatest(cell, CHORDS, squaredLength)) / 8),
      least(cell, CORNERS, doubleArea),
    ),
  "Relative Size Squared": size,
  "Scaled Jacobian": (cell) => least(cell, CORNERS, scaledJacobian),
  Shape: quadShape,
  "Shape and Size": (cell, mean) => quadShape(cell, mean) * size(cell, mean),
  Shear: shear,
  "Shear and Size": (cell, mean) => shear(cell, mean) * size(cell, mean),
  Skew: (cell) => Math.abs(axes(cell).cosine(0, 1)),
  Stretch: (cell) => stretch(cell, FACE),
  Taper: (cell) => ratio(axes(cell).combine(2, TWIST).norm(2), Math.min(cell.norm(0), cell.norm(1))),
  Warpage: (cell) => least(cell, OPPOSITES, flatness) ** 3,
} satisfies Record<string, Measure>;
