// A lattice laid into a reference cell, or onto one of its faces, with the weights of the cell's nodes at each point.
import { LINE, QUAD, TRIANGLE } from "../../data/cell-types.ts";
import { perAxis } from "../../data/counts.ts";
import { checkOutputSize } from "../arrays/output-limit.ts";
import { emptyBasis, type Parametric } from "../bases/basis.ts";
import { valuesAt } from "../bases/factors.ts";
import { FIGURES, type Lattice, latticeIn } from "../bases/lattices.ts";
import { APEX, type Shape, shapeOf } from "../bases/shapes.ts";
import { edgesOf, type Faces, SOLID_FACES } from "./cell-shapes.ts";

/** Weights are rounded to this, so that the cells on both sides of a face have the very same ones. */
const GRAIN = 2 ** -42;
const MOST_WEIGHTS = 50_000_000;
export const LOWER_THE_LEVEL = 'Lower "nonlinearSubdivisionLevel", or pick fewer cells first.';

/** For each of some places, the nodes that have a weight there. */
export interface Rows {
  /** How many nodes the cell has. */
  readonly size: number;
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
}

export interface PatternEdge {
  /** The nodes at its ends. */
  readonly from: number;
  readonly to: number;
  /** The points inside it, in that direction. */
  readonly points: readonly number[];
  /** The row of its middle. */
  readonly middle: number;
}

export interface PatternFace {
  /** Its corners as nodes, and the edge after each. */
  readonly ring: readonly number[];
  readonly edges: readonly number[];
  readonly points: readonly number[];
  /** For each of those points and each corner, the point's steps from the edge before that corner. */
  readonly steps: readonly (readonly number[])[];
}

export interface Pattern extends Lattice {
  /** One for each point of the lattice, and then those of the edges' middles. */
  readonly rows: Rows;
  /** Where each point lies in the cell if that is straight. */
  readonly straight: readonly Parametric[];
  /** Those of a triangle or a quadrilateral go around it. */
  readonly edges: readonly PatternEdge[];
  readonly faces: readonly PatternFace[];
  /** The corners, and the points that lie on no edge and no face. */
  readonly others: readonly number[];
}

const hasApex = ({ nodes }: Shape): boolean => nodes[4]?.[2] === APEX[2];

/** Where a node lies in the straight cell. A pyramid's shape has its apex a little below the top. */
export function straightNode(shape: Shape, node: number): Parametric {
  const [r, s, t] = shape.nodes[node];
  if (!hasApex(shape)) return [r, s, t];
  return t === APEX[2] ? [0.5, 0.5, 1] : [r + t * (0.5 - r), s + t * (0.5 - s), t];
}

/** From a place in the straight cell. A pyramid's functions are those of a cube whose top is drawn together. */
export function parametricIn(shape: Shape, [r, s, t]: Parametric): Float64Array {
  const shrunk = hasApex(shape) && t < 1 ? t : 0;
  return Float64Array.of((r - shrunk / 2) / (1 - shrunk), (s - shrunk / 2) / (1 - shrunk), t);
}

function rowsAt(shape: Shape, places: readonly Parametric[]): Rows {
  const basis = emptyBasis(shape.size);
  const [offsets, nodes, weights]: number[][] = [[0], [], []];
  for (const place of places) {
    shape.evaluate(parametricIn(shape, place), basis);
    for (let node = 0; node < shape.size; node++) {
      const weight = GRAIN * Math.round(basis.values[node] / GRAIN);
      if (weight === 0) continue;
      nodes.push(node);
      weights.push(weight);
    }
    offsets.push(nodes.length);
  }
  return {
    size: shape.size,
    offsets: Int32Array.from(offsets),
    nodes: Int32Array.from(nodes),
    weights: Float64Array.from(weights),
  };
}

/** `corners` are the nodes of `shape` that the corners of the figure lie on. */
function patternOf(shape: Shape, figure: number, corners: readonly number[], divisions: number): Pattern {
  const linear = shapeOf(figure) as Shape;
  const weights = (divisions + 1) ** linear.dimension * shape.size;
  checkOutputSize(weights, "weights for each cell", LOWER_THE_LEVEL, MOST_WEIGHTS);
  const lattice = latticeIn(figure, divisions);
  const shares = valuesAt(lattice.places, linear.size, linear.evaluate);
  const placeOf = (share: readonly number[]): Parametric =>
    perAxis((axis) =>
      corners.reduce((sum, node, at) => sum + share[at] * straightNode(shape, node)[axis], 0),
    );

  const bySupport = new Map<number, number[]>();
  for (const [point, share] of shares.entries()) {
    const support = share.reduce((bits, weight, corner) => bits | (Number(weight > GRAIN) << corner), 0);
    bySupport
      .set(support, bySupport.get(support) ?? [])
      .get(support)
      ?.push(point);
  }
  function takeInside(ring: readonly number[]): number[] {
    const support = ring.reduce((bits, corner) => bits | (1 << corner), 0);
    const points = bySupport.get(support) ?? [];
    bySupport.delete(support);
    return points;
  }

  const all = corners.map((_, corner) => corner);
  const rings: Faces = linear.dimension === 2 ? [all] : (SOLID_FACES[figure] ?? []);
  const around = (ring: readonly number[]): number[][] =>
    ring.map((a, at) => [a, ring[(at + 1) % ring.length]]);
  const pairs = figure === LINE ? [all] : linear.dimension === 2 ? around(all) : edgesOf(rings);
  const edges = pairs.map(([a, b], at) => ({
    from: corners[a],
    to: corners[b],
    points: takeInside([a, b]).sort((p, q) => shares[p][b] - shares[q][b]),
    middle: shares.length + at,
  }));
  const faces = rings.map((ring) => {
    const points = takeInside(ring);
    // The corners that are not on the edge before a corner: the next one, and in a quadrilateral the one after that.
    const stepsOf = (share: number[], at: number): number =>
      ring.slice(2).reduce((sum, _, next) => sum + share[ring[(at + 1 + next) % ring.length]], 0);
    return {
      ring: ring.map((corner) => corners[corner]),
      edges: around(ring).map((ends) => pairs.findIndex((pair) => ends.every((end) => pair.includes(end)))),
      points,
      steps: points.map((point) => ring.map((_, at) => Math.round(divisions * stepsOf(shares[point], at)))),
    };
  });
  const straight = shares.map(placeOf);
  const middles = pairs.map((pair) => placeOf(all.map((corner) => (pair.includes(corner) ? 0.5 : 0))));
  const rows = rowsAt(shape, [...straight, ...middles]);
  return {
    ...lattice,
    rows,
    straight,
    edges,
    faces,
    others: [...bySupport.values()].flat(),
  };
}

/** The nodes at a figure's corners, or at those of its mirror image. -1 where the shape has none. */
function cornersIn({ nodes }: Shape, figure: number, isMirrored: boolean): number[] {
  return (shapeOf(figure) as Shape).nodes.map(([r, s, t]) => {
    const place = (isMirrored ? [s, r, t] : [r, s, t]).join();
    return nodes.findIndex((node) => node.join() === place);
  });
}

/** The patterns of one shape. Each is made when it is first asked for. */
export class Patterns {
  /** The linear type that its corners make. */
  readonly figure: number;
  /** The corners of each face of a solid, counter-clockwise from outside, or those of a flat cell. */
  readonly rings: Faces;
  readonly #shape: Shape;
  readonly #corners: readonly number[];
  readonly #divisions: number;
  readonly #faces: Pattern[] = [];
  #body?: Pattern;

  /** In a solid that `isMirrored`, the lattice is mirrored too, so that its cells have a positive volume. */
  constructor(shape: Shape, divisions: number, isMirrored: boolean) {
    const fits = (figure: number): boolean => {
      const linear = shapeOf(figure) as Shape;
      const isAlike = linear.dimension < 2 || linear.simplexAxes === shape.simplexAxes;
      return isAlike && linear.dimension === shape.dimension && hasApex(linear) === hasApex(shape);
    };
    this.figure = FIGURES.find(fits) as number;
    const corners = cornersIn(shape, this.figure, isMirrored);
    const faces = SOLID_FACES[this.figure]?.map((face) => face.map((corner) => corners[corner]));
    this.rings = faces ?? (shape.dimension === 2 ? [corners] : []);
    this.#shape = shape;
    this.#corners = corners;
    this.#divisions = divisions;
  }

  body(): Pattern {
    this.#body ??= patternOf(this.#shape, this.figure, this.#corners, this.#divisions);
    return this.#body;
  }

  face(face: number): Pattern {
    const ring = this.rings[face];
    this.#faces[face] ??= patternOf(this.#shape, ring.length === 3 ? TRIANGLE : QUAD, ring, this.#divisions);
    return this.#faces[face];
  }
}

const known = new WeakMap<Shape, Patterns[]>();

export function patternsOf(shape: Shape, divisions: number, isMirrored = false): Patterns {
  let ofShape = known.get(shape);
  if (!ofShape) {
    ofShape = [];
    known.set(shape, ofShape);
  }
  const at = 2 * divisions + Number(isMirrored);
  ofShape[at] ??= new Patterns(shape, divisions, isMirrored);
  return ofShape[at];
}
