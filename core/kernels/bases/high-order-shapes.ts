// The reference elements of the types that need the feature HighOrderCells.
import { perAxis } from "../../data/counts.ts";
import * as types from "../../data/high-order-types.ts";
import { type Basis, emptyBasis, type Parametric, type ShapeFunctions } from "./basis.ts";
import { bubblePyramid, bubbleTetrahedron, bubbleTriangle, serendipityQuad } from "./enriched-factors.ts";
import { type Factor, simplexFactor } from "./factors.ts";
import { boxOrder, type Steps, wedgeOrder } from "./node-orders.ts";
import type { Shape } from "./shapes.ts";

/** Evenly spaced nodes lose a digit for each three degrees, so more would be noise. */
export const MAX_DEGREE = 20;

/** Its `atNodes` and `quadrature` are empty: they would grow with the square of its size, and its factors do without. */
export interface HighOrderShape extends Shape {
  /** Its functions are the products of one function of each. They take up its axes in turn. */
  readonly factors: readonly Factor[];
  /** The node of each such product, with the first factor's functions varying fastest. */
  readonly productNodes: Int32Array;
  /** The greatest along any axis. */
  readonly degree: number;
  /** Its nodes are control points, which may have weights. */
  readonly isBezier: boolean;
}

/** Multiplies the functions of one factor after another into those of the factors before it. */
function productFunctions(factors: readonly Factor[], productNodes: Int32Array): ShapeFunctions {
  const parts = factors.map(({ nodes }) => emptyBasis(nodes.length));
  const whole = emptyBasis(productNodes.length);
  const own = new Float64Array(3);
  function multiply(count: number, axis: number, dimension: number, { values, slopes }: Basis): void {
    for (let next = values.length - 1; next >= 0; next--) {
      for (let from = 0, to = next * count; from < count; from++, to++) {
        const value = whole.values[from];
        for (let earlier = 0; earlier < axis; earlier++)
          whole.slopes[3 * to + earlier] = whole.slopes[3 * from + earlier] * values[next];
        for (let at = 0; at < dimension; at++)
          whole.slopes[3 * to + axis + at] = value * slopes[3 * next + at];
        whole.values[to] = value * values[next];
      }
    }
  }
  return (at, { values, slopes }) => {
    whole.values[0] = 1;
    for (let index = 0, axis = 0, count = 1; index < factors.length; index++) {
      const { dimension, evaluate, nodes } = factors[index];
      for (let within = 0; within < dimension; within++) own[within] = at[axis + within];
      evaluate(own, parts[index]);
      multiply(count, axis, dimension, parts[index]);
      axis += dimension;
      count *= nodes.length;
    }
    for (let from = 0; from < productNodes.length; from++) {
      const node = productNodes[from];
      values[node] = whole.values[from];
      for (let axis = 0; axis < 3; axis++) slopes[3 * node + axis] = whole.slopes[3 * from + axis];
    }
  };
}

/** The places of all products of the factors' nodes. */
function productPlaces(factors: readonly Factor[]): Parametric[] {
  const joined = factors.reduce<Parametric[]>(
    (places, { nodes, dimension }) =>
      nodes.flatMap((node) => places.map((place) => [...place, ...node.slice(0, dimension)])),
    [[]],
  );
  return joined.map((place) => perAxis((axis) => place[axis] ?? 0));
}

/** `nodes` has the places of the products in the cell's own order. */
function product(factors: readonly Factor[], isBezier: boolean, nodes = factors[0].nodes): HighOrderShape {
  const numbers = new Map(nodes.map((node, number) => [node.join(), number]));
  const productNodes = Int32Array.from(productPlaces(factors), (place) => numbers.get(place.join()) ?? -1);
  const dimension = factors.reduce((sum, factor) => sum + factor.dimension, 0);
  const [{ simplexAxes }] = factors;
  const center = perAxis((axis) => (axis < simplexAxes ? 1 / (simplexAxes + 1) : axis < dimension ? 0.5 : 0));
  const degree = Math.max(...factors.map((factor) => factor.degree));
  const evaluate = productFunctions(factors, productNodes);
  const shape = {
    dimension,
    simplexAxes,
    size: nodes.length,
    nodes,
    evaluate,
    quadratic: true,
    affine: false,
  };
  return centeredAt(center, {
    ...shape,
    atNodes: [],
    quadrature: [],
    factors,
    productNodes,
    degree,
    isBezier,
  });
}

function centeredAt(center: Parametric, shape: Omit<HighOrderShape, "center" | "atCenter">): HighOrderShape {
  const atCenter = emptyBasis(shape.size);
  shape.evaluate(Float64Array.from(center), atCenter);
  return { ...shape, center, atCenter };
}

function placesOf(order: readonly Steps[], degrees: readonly number[]): Parametric[] {
  return order.map((steps) => steps.map((step, axis) => step / (degrees[axis] ?? 1)));
}

function box(degrees: readonly number[], isBezier = false): HighOrderShape {
  const factors = degrees.map((degree) => simplexFactor(1, degree, isBezier));
  return product(factors, isBezier, placesOf(boxOrder(degrees), degrees));
}

function wedge(degree: number, height: number, isBezier = false): HighOrderShape {
  const factors = [simplexFactor(2, degree, isBezier), simplexFactor(1, height, isBezier)];
  return product(factors, isBezier, placesOf(wedgeOrder(degree, height), [degree, degree, height]));
}

function bubbleWedge(isBezier: boolean): HighOrderShape {
  const { nodes } = wedge(2, 2);
  const middle = (height: number): Parametric => [1 / 3, 1 / 3, height];
  const all = [...nodes.slice(0, 15), middle(0), middle(1), ...nodes.slice(15), middle(0.5)];
  return product([bubbleTriangle(), simplexFactor(1, 2, false)], isBezier, all);
}

/** Its centre is VTK's. */
function pyramid(): HighOrderShape {
  return centeredAt([0.5, 0.5, 55 / 228], product([bubblePyramid()], false));
}

const FIXED = new Map<number, () => HighOrderShape>([
  [types.QUADRATIC_LINEAR_QUAD, () => box([2, 1])],
  [types.QUADRATIC_LINEAR_WEDGE, () => wedge(2, 1)],
  [types.BIQUADRATIC_QUADRATIC_WEDGE, () => wedge(2, 2)],
  [
    types.BIQUADRATIC_QUADRATIC_HEXAHEDRON,
    () => product([serendipityQuad(), simplexFactor(1, 2, false)], false, box([2, 2, 2]).nodes.slice(0, 24)),
  ],
  [types.BIQUADRATIC_TRIANGLE, () => product([bubbleTriangle()], false)],
  [types.CUBIC_LINE, () => box([3])],
  [types.TRIQUADRATIC_PYRAMID, pyramid],
]);

/** One of the six figures that Lagrange and Bezier cells have. */
interface Figure {
  /** How many of the degrees that a cell states it goes by. One with a single degree goes by its number of points. */
  readonly axes: number;
  /** The number of nodes. */
  count(degrees: readonly number[]): number;
  build(degrees: readonly number[], isBezier: boolean): HighOrderShape;
  /** A quadratic one may have nodes in the middles of its triangles and its body as well. */
  readonly bubbles?: readonly [size: number, build: (isBezier: boolean) => HighOrderShape];
}

const triangular = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

const FIGURES: readonly Figure[] = [
  { axes: 0, count: ([p]) => p + 1, build: ([p], isBezier) => box([p], isBezier) },
  {
    axes: 0,
    count: ([p]) => triangular(p),
    build: ([p], isBezier) => product([simplexFactor(2, p, isBezier)], isBezier),
    bubbles: [7, (isBezier) => product([bubbleTriangle()], isBezier)],
  },
  { axes: 2, count: ([p, q]) => (p + 1) * (q + 1), build: ([p, q], isBezier) => box([p, q], isBezier) },
  {
    axes: 0,
    count: ([p]) => (triangular(p) * (p + 3)) / 3,
    build: ([p], isBezier) => product([simplexFactor(3, p, isBezier)], isBezier),
    bubbles: [15, (isBezier) => product([bubbleTetrahedron()], isBezier)],
  },
  { axes: 3, count: ([p, q, r]) => (p + 1) * (q + 1) * (r + 1), build: box },
  {
    axes: 3,
    count: ([p, q, r]) => (p === q ? triangular(p) * (r + 1) : Number.NaN),
    build: ([p, , r], isBezier) => wedge(p, r, isBezier),
    bubbles: [21, bubbleWedge],
  },
];

function figureOf(type: number): Figure | undefined {
  return FIGURES[type - (type < types.BEZIER_CURVE ? types.LAGRANGE_CURVE : types.BEZIER_CURVE)];
}

/** How many of the degrees that are stated for a cell of a type count. */
export function statedAxesOf(type: number): number {
  return figureOf(type)?.axes ?? 0;
}

const isDegree = (degree: number): boolean => Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE;

function build(type: number, size: number, stated: readonly number[]): HighOrderShape | undefined {
  const figure = figureOf(type);
  if (!figure) return FIXED.get(type)?.();
  const isBezier = type >= types.BEZIER_CURVE;
  const even = Array.from({ length: MAX_DEGREE }, (_, at) => perAxis(() => at + 1));
  const candidates = stated.length > 0 ? [stated] : even;
  const degrees = candidates.find((each) => each.every(isDegree) && figure.count(each) === size);
  if (degrees) return figure.build(degrees, isBezier);
  const [bubbleSize, withBubbles] = figure.bubbles ?? [];
  return size === bubbleSize && stated.every((degree) => degree === 2) ? withBubbles?.(isBezier) : undefined;
}

const built = new Map<string, HighOrderShape>();

/** Built on first use. Nothing if no cell of the type has so many points, or not with the degrees that are stated. */
export function highOrderShape(
  type: number,
  size: number,
  stated: readonly number[] = [],
): HighOrderShape | undefined {
  const key = `${type} ${size} ${stated}`;
  const shape = built.get(key) ?? build(type, size, stated);
  if (shape?.size !== size) return undefined;
  built.set(key, shape);
  return shape;
}
