// Quadratic bases with more nodes, in the middles of faces and bodies.
import type { Parametric } from "./basis.ts";
import { type Affine, type Factor, nodalFunctions } from "./factors.ts";
import { boxOrder, simplexOrder } from "./node-orders.ts";
import { APEX, withMeans } from "./shapes.ts";

/** The letters of which `termsOf` makes products. A capital is one less the coordinate. */
const LETTERS: Readonly<Record<string, Affine>> = {
  1: [1, 0, 0, 0],
  r: [0, 1, 0, 0],
  s: [0, 0, 1, 0],
  t: [0, 0, 0, 1],
  R: [1, -1, 0, 0],
  S: [1, 0, -1, 0],
  T: [1, 0, 0, -1],
  // The fourth barycentric coordinate, and r and s from the middle.
  w: [1, -1, -1, -1],
  u: [-1, 2, 0, 0],
  v: [-1, 0, 2, 0],
  // The third one of a triangle.
  q: [1, -1, -1, 0],
};

const termsOf = (words: string): Affine[][] =>
  words.split(" ").map((word) => Array.from(word, (letter) => LETTERS[letter]));

const halved = (steps: Parametric): Parametric => steps.map((step) => step / 2);

function enriched(dimension: number, simplexAxes: number, nodes: Parametric[], terms: string): Factor {
  return { dimension, simplexAxes, degree: 2, nodes, evaluate: nodalFunctions(nodes, termsOf(terms)) };
}

/** Seven nodes: a quadratic triangle with a cubic bubble. */
export function bubbleTriangle(): Factor {
  return enriched(2, 2, withMeans(simplexOrder(2, 2).map(halved), "012"), "1 r s rr rs ss rsq");
}

/** Fifteen nodes: a quadratic tetrahedron with a bubble on each face and one inside. */
export function bubbleTetrahedron(): Factor {
  const nodes = withMeans(simplexOrder(3, 2).map(halved), "012 013 123 023 0123");
  return enriched(3, 3, nodes, "1 r s t rr rs rt ss st tt rsw rtw rst stw rstw");
}

/** Eight nodes: a quadrilateral with none inside. */
export function serendipityQuad(): Factor {
  return enriched(2, 0, boxOrder([2, 2]).slice(0, 8).map(halved), "1 r s rr rs ss rrs rss");
}

/**
 * Nineteen nodes, on a cube whose top is drawn together: the biquadratic pyramid of Bedrosian (1992), with a bubble on
 * each triangle and one inside.
 */
export function bubblePyramid(): Factor {
  const square = boxOrder([2, 2]).map(halved);
  const lifted = (nodes: Parametric[], height: number): Parametric[] => nodes.map(([r, s]) => [r, s, height]);
  const [corners, sides, middle] = [square.slice(0, 4), square.slice(4, 8), square.slice(8)];
  const nodes = [
    ...corners,
    ...lifted(middle, 1),
    ...sides,
    ...lifted(corners, 1 / 2),
    ...middle,
    ...lifted(sides, 1 / 3),
    ...lifted(middle, 1 / 4),
  ];
  const layers = "1 T Tr Ts Trs TT TTr TTs TTrs TTrr TTss TTrrs TTrss TTrrss";
  const bubbles = "tTTrRsv tTTrRSv tTTsSru tTTsSRu tTrRsS";
  return { ...enriched(3, 0, nodes, `${layers} ${bubbles}`), nodes: nodes.with(4, APEX) };
}
