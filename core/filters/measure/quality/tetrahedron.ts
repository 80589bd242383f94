import {
  type Corners,
  DEGREES,
  doubleArea,
  edgeRatio,
  equiangleSkew,
  greatest,
  jacobian,
  type Local,
  least,
  length,
  lists,
  type Measure,
  ratio,
  relativeSize,
  share,
  skewOf,
  squaredLength,
  sum,
} from "./corners.ts";

const SOLID = [0, 1, 2, 3];
const EDGES = lists("01 12 20 03 13 23");
/** Each is wound outward. */
const FACES = lists("021 013 123 203");
/** Each edge, then the two other corners. */
const HINGES = lists("0123 1203 2013 0312 1320 2301");
const IDEAL_DIHEDRAL = DEGREES * Math.acos(1 / 3);

/** The squares of all six edges, from the three that are spanned. */
const edgeSquares = (cell: Corners): number =>
  3 * cell.squares() - 2 * (cell.dot(0, 1) + cell.dot(1, 2) + cell.dot(2, 0));

/** Of any four corners: 1 for a regular tetrahedron, 0 for a flat one, and negative for an inverted one. */
export const meanRatio: Local = (cell, corners) => {
  const determinant = jacobian(cell, corners);
  return share(6 * Math.sign(determinant) * Math.cbrt(2 * determinant * determinant), edgeSquares(cell));
};

/** Of any four corners: the Jacobian over the greatest product of the three edges at a corner, 1 if regular. */
export const tetrahedronScaledJacobian: Local = (cell, corners) => {
  let most = 0;
  for (let at = 0; at < 4; at++) {
    for (let edge = 0; edge < 3; edge++) cell.edge(edge, corners[at], corners[(at + edge + 1) & 3]);
    most = Math.max(most, cell.norm(0) * cell.norm(1) * cell.norm(2));
  }
  return share(Math.SQRT2 * jacobian(cell, corners), most);
};

/** The circumradius times twice the Jacobian. */
function scaledCircumradius(cell: Corners): number {
  const { vectors } = cell.span(SOLID).cross(1, 2, 3).cross(2, 0, 4).cross(0, 1, 5);
  let square = 0;
  for (let axis = 0; axis < 3; axis++)
    square +=
      (cell.dot(0, 0) * vectors[9 + axis] +
        cell.dot(1, 1) * vectors[12 + axis] +
        cell.dot(2, 2) * vectors[15 + axis]) **
      2;
  return Math.sqrt(square);
}

const dihedral: Local = (cell, hinge) =>
  DEGREES * Math.acos(cell.span(hinge).cross(0, 1, 3).cross(0, 2, 4).cosine(3, 4));
const dihedralSkew: Local = (cell, hinge) => skewOf(dihedral(cell, hinge), IDEAL_DIHEDRAL);
const faceSkew = equiangleSkew(FACES);
const squaredArea: Local = (cell, face) => doubleArea(cell, face) ** 2;

/** The height over a face, as a share of that face's longest edge. */
const collapse: Local = (cell, face) => {
  const base = doubleArea(cell, face);
  cell.edge(2, face[1], face[2]);
  const longest = Math.max(cell.norm(0), cell.norm(1), cell.norm(2));
  return share(jacobian(cell, SOLID), base * longest);
};

/** How far a face's normal is from the line that leads to it from the centre. */
const AWAY = FACES.map((face) => SOLID.map((corner) => (face.includes(corner) ? 1 : -3)));
const squish: Local = (cell, face) =>
  1 - cell.span(face).cross(0, 1).combine(2, AWAY[FACES.indexOf(face)]).cosine(2, 3);

const volume: Measure = (cell) => jacobian(cell, SOLID) / 6;
const size: Measure = (cell, mean) => relativeSize(volume(cell, mean), mean);
const shape: Measure = (cell) => Math.max(0, meanRatio(cell, SOLID));
/** The circumradius over three times the inradius. */
const radiusRatio: Measure = (cell) =>
  ratio(scaledCircumradius(cell) * sum(cell, FACES, doubleArea), 6 * jacobian(cell, SOLID) ** 2);

export const TETRAHEDRON_MEASURES = {
  "Aspect Frobenius": (cell) => ratio(1, Math.abs(meanRatio(cell, SOLID))),
  "Aspect Gamma": (cell) =>
    ratio((sum(cell, EDGES, squaredLength) / 6) ** 1.5, Math.SQRT2 * Math.abs(jacobian(cell, SOLID))),
  "Aspect Ratio": (cell) =>
    ratio(
      greatest(cell, EDGES, length) * sum(cell, FACES, doubleArea),
      Math.sqrt(24) * Math.abs(jacobian(cell, SOLID)),
    ),
  "Collapse Ratio": (cell) => least(cell, FACES, collapse),
  Condition: (cell) =>
    ratio(
      Math.sqrt(sum(cell, EDGES, squaredLength) * sum(cell, FACES, squaredArea)),
      6 * jacobian(cell, SOLID),
    ),
  // A straight tetrahedron has the same Jacobian everywhere.
  Distortion: () => 1,
  "Edge Ratio": edgeRatio(EDGES),
  "Equiangle Skew": (cell, mean) => Math.max(faceSkew(cell, mean), greatest(cell, HINGES, dihedralSkew)),
  "Equivolume Skew": (cell, mean) => {
    const radius = ratio(scaledCircumradius(cell), 2 * Math.abs(jacobian(cell, SOLID)));
    return 1 - share(Math.abs(volume(cell, mean)), (8 / Math.sqrt(243)) * radius ** 3);
  },
  Jacobian: (cell) => jacobian(cell, SOLID),
  "Mean Ratio": (cell) => meanRatio(cell, SOLID),
  "Minimum Dihedral Angle": (cell) => least(cell, HINGES, dihedral),
  "Radius Ratio": radiusRatio,
  "Relative Size Squared": size,
  "Scaled Jacobian": (cell) => tetrahedronScaledJacobian(cell, SOLID),
  Shape: shape,
  "Shape and Size": (cell, mean) => shape(cell, mean) * size(cell, mean),
  "Squish Index": (cell) => greatest(cell, FACES, squish),
  Volume: volume,
} satisfies Record<string, Measure>;
