import { WEDGE } from "../../../data/cell-types.ts";
import { edgesOf, SOLID_FACES } from "../../../kernels/cells/cell-shapes.ts";
import {
  distortion,
  edgeRatio,
  equiangleSkew,
  greatest,
  jacobian,
  type Local,
  least,
  lists,
  type Measure,
  meanOfRatios,
  ratio,
  scaledJacobian,
  share,
  volume,
} from "./corners.ts";
import { stretch } from "./quad.ts";
import { meanRatio } from "./tetrahedron.ts";

const FACES = SOLID_FACES[WEDGE] ?? [];
const WALLS = FACES.filter((face) => face.length === 4);
/** Each corner, then its neighbours in right-handed order. */
const CORNERS = lists("0213 1024 2105 3450 4531 5342");
/** At a corner of a wedge whose edges are all 1: the Jacobian, and the Frobenius aspect of its tetrahedron. */
const IDEAL_JACOBIAN = Math.sqrt(3) / 2;
const IDEAL_ASPECT = 4 / (3 * Math.cbrt(1.5));

const frobenius: Local = (cell, corner) => ratio(1, IDEAL_ASPECT * Math.abs(meanRatio(cell, corner)));
const cornerShape: Local = (cell, corner) =>
  share(3 * Math.cbrt(Math.max(0, jacobian(cell, corner) / IDEAL_JACOBIAN) ** 2), cell.squares());
const condition: Measure = (cell) => Math.max(1, greatest(cell, CORNERS, frobenius));

export const WEDGE_MEASURES = {
  Condition: condition,
  Distortion: distortion,
  "Edge Ratio": edgeRatio(edgesOf(FACES)),
  "Equiangle Skew": equiangleSkew(FACES),
  Jacobian: (cell) => least(cell, CORNERS, jacobian),
  "Maximum Aspect Frobenius": condition,
  "Maximum Stretch": (cell) => greatest(cell, WALLS, stretch),
  "Mean Aspect Frobenius": (cell) => Math.max(1, meanOfRatios(cell, CORNERS, frobenius)),
  "Scaled Jacobian": (cell) => least(cell, CORNERS, scaledJacobian) / IDEAL_JACOBIAN,
  Shape: (cell) => least(cell, CORNERS, cornerShape),
  Volume: volume,
} satisfies Record<string, Measure>;
