// The reference element of each cell type that has shape functions.
import * as types from "../../data/cell-types.ts";
import { perAxis } from "../../data/counts.ts";
import {
  type Basis,
  collapsed,
  emptyBasis,
  lagrange,
  linear,
  multilinear,
  type Parametric,
  type ShapeFunctions,
} from "./basis.ts";

/** Each parametric coordinate runs from 0 to 1, and the first `simplexAxes` of them add up to at most 1. */
interface Domain {
  readonly dimension: number;
  readonly simplexAxes: number;
  readonly center: Parametric;
}

export interface Shape extends Domain {
  readonly size: number;
  readonly nodes: readonly Parametric[];
  /** Or of a higher order. */
  readonly quadratic: boolean;
  /** A linear simplex: derivatives are the same all over it. */
  readonly affine: boolean;
  readonly evaluate: ShapeFunctions;
  readonly atCenter: Basis;
  readonly atNodes: readonly Basis[];
  readonly quadrature: readonly (Basis & { readonly weight: number })[];
}

const box = (dimension: number): Domain => ({
  dimension,
  simplexAxes: 0,
  center: perAxis((axis) => (axis < dimension ? 0.5 : 0)),
});
const simplex = (dimension: number): Domain => ({
  dimension,
  simplexAxes: dimension,
  center: perAxis((axis) => (axis < dimension ? 1 / (dimension + 1) : 0)),
});
const PRISM: Domain = { dimension: 3, simplexAxes: 2, center: [1 / 3, 1 / 3, 0.5] };

/** Gauss-Legendre places and weights on [0, 1]. */
const TWO_POINTS = [-1, 1].map((side) => [0.5 + side / Math.sqrt(12), 0.5]);
const THREE_POINTS = [-1, 0, 1].map((side) => [0.5 + side * Math.sqrt(0.15), (side ? 5 : 8) / 18]);

/** A product of Gauss rules, squeezed onto the simplex by Duffy's transformation (1982). */
export function gaussRule(
  { dimension, simplexAxes }: Omit<Domain, "center">,
  line: number[][],
): { at: number[]; weight: number }[] {
  let rule = [{ at: [0, 0, 0], weight: 1 }];
  for (let axis = 0; axis < dimension; axis++) {
    rule = rule.flatMap(({ at, weight }) => {
      const room = axis < simplexAxes ? 1 - at[0] - at[1] : 1;
      return line.map(([place, share]) => ({
        at: at.with(axis, place * room),
        weight: weight * share * room,
      }));
    });
  }
  return rule;
}

const weighted = ({ values, slopes }: Basis, weight: number) => ({ values, slopes, weight });

function shape(
  domain: Domain,
  nodes: readonly Parametric[],
  evaluate: ShapeFunctions,
  quadratic = false,
): Shape {
  const { dimension, simplexAxes, center } = domain;
  const size = nodes.length;
  function basisAt(at: Parametric): Basis {
    const basis = emptyBasis(size);
    evaluate(Float64Array.from(at), basis);
    return basis;
  }
  const affine = size === dimension + 1;
  const rule = affine
    ? [{ at: center, weight: dimension === 3 ? 1 / 6 : 1 / (dimension || 1) }]
    : gaussRule(domain, quadratic ? THREE_POINTS : TWO_POINTS);
  return {
    dimension,
    simplexAxes,
    center,
    size,
    nodes,
    quadratic,
    affine,
    evaluate,
    atCenter: basisAt(center),
    atNodes: nodes.map(basisAt),
    quadrature: rule.map(({ at, weight }) => weighted(basisAt(at), weight)),
  };
}

/** Each word lists some corners, and adds a node at their mean. */
export function withMeans(corners: readonly Parametric[], words: string): Parametric[] {
  const mean = (word: string): Parametric =>
    perAxis(
      (axis) => [...word].reduce((sum, corner) => sum + corners[Number(corner)][axis], 0) / word.length,
    );
  return [...corners, ...words.split(" ").map(mean)];
}

const bits = (corner: number): Parametric => perAxis((axis) => (corner >> axis) & 1);
const VOXEL = [0, 1, 2, 3, 4, 5, 6, 7].map(bits);
const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6].map(bits);
const QUAD = HEXAHEDRON.slice(0, 4);
const TETRA = [0, 1, 2, 4].map(bits);
// VTK winds a wedge's first triangle away from the second, so this order keeps its Jacobian positive.
const WEDGE = [0, 2, 1, 4, 6, 5].map(bits);
// A pyramid is a hexahedron with its top drawn together. Derivatives exist only just below that apex.
export const APEX = [0.5, 0.5, 1 - 1e-4];
const PYRAMID = [...QUAD, APEX];
const QUAD_EDGES = "01 12 23 30";
const HEXAHEDRON_EDGES = `${QUAD_EDGES} 45 56 67 74 04 15 26 37`;

const serendipity = (a: number, b: number, c: number): boolean => (a >> 1) + (b >> 1) + (c >> 1) <= 1;

function linearSimplex(dimension: number): Shape {
  return shape(simplex(dimension), TETRA.slice(0, dimension + 1), linear(dimension));
}

function linearBox(nodes: readonly Parametric[]): Shape {
  return shape(box(Math.log2(nodes.length)), nodes, multilinear(nodes));
}

/** A pixel or a voxel has the same Jacobian everywhere, so its centre is enough to integrate it. */
function rightBox(nodes: readonly Parametric[]): Shape {
  const general = linearBox(nodes);
  return { ...general, quadrature: [weighted(general.atCenter, 1)] };
}

function quadratic(domain: Domain, nodes: Parametric[], has: Parameters<typeof lagrange>[1]): Shape {
  const { dimension } = domain;
  const functions = lagrange(
    nodes,
    (a, b, c) => has(a, b, c) && (dimension > 1 || !b) && (dimension > 2 || !c),
  );
  return shape(domain, nodes, functions, true);
}

function quadraticSimplex(dimension: number, edges: string): Shape {
  const nodes = withMeans(TETRA.slice(0, dimension + 1), edges);
  return quadratic(simplex(dimension), nodes, (a, b, c) => a + b + c <= 2);
}

// The centres of both pyramids are VTK's, which lie a little off their axis.
function linearPyramid(): Shape {
  const domain = { ...box(3), center: [0.4, 0.4, 0.2] };
  return shape(domain, PYRAMID, collapsed(multilinear(HEXAHEDRON), [0, 1, 2, 3, 4, 4, 4, 4]));
}

function quadraticPyramid(): Shape {
  const nodes = withMeans(HEXAHEDRON, HEXAHEDRON_EDGES);
  const merged = [0, 1, 2, 3, 4, 4, 4, 4, 5, 6, 7, 8, 4, 4, 4, 4, 9, 10, 11, 12];
  const kept = [...PYRAMID, ...nodes.slice(8, 12), ...nodes.slice(16)];
  const domain = { ...box(3), center: [6 / 13, 6 / 13, 3 / 13] };
  return shape(domain, kept, collapsed(lagrange(nodes, serendipity), merged), true);
}

/** Unlike an object with computed keys, a map that nothing reads is left out of a bundle. */
const BUILDERS = new Map<number, () => Shape>([
  [types.VERTEX, () => linearSimplex(0)],
  [types.LINE, () => linearSimplex(1)],
  [types.TRIANGLE, () => linearSimplex(2)],
  [types.TETRA, () => linearSimplex(3)],
  [types.PIXEL, () => rightBox(VOXEL.slice(0, 4))],
  [types.QUAD, () => linearBox(QUAD)],
  [types.VOXEL, () => rightBox(VOXEL)],
  [types.HEXAHEDRON, () => linearBox(HEXAHEDRON)],
  [
    types.WEDGE,
    () =>
      shape(
        PRISM,
        WEDGE,
        lagrange(WEDGE, (a, b, c) => a + b <= 1 && c <= 1),
      ),
  ],
  [types.PYRAMID, linearPyramid],
  [types.QUADRATIC_EDGE, () => quadraticSimplex(1, "01")],
  [types.QUADRATIC_TRIANGLE, () => quadraticSimplex(2, "01 12 20")],
  [types.QUADRATIC_TETRA, () => quadraticSimplex(3, "01 12 20 03 13 23")],
  [types.QUADRATIC_QUAD, () => quadratic(box(2), withMeans(QUAD, QUAD_EDGES), serendipity)],
  [types.BIQUADRATIC_QUAD, () => quadratic(box(2), withMeans(QUAD, `${QUAD_EDGES} 02`), () => true)],
  [types.QUADRATIC_HEXAHEDRON, () => quadratic(box(3), withMeans(HEXAHEDRON, HEXAHEDRON_EDGES), serendipity)],
  [
    types.TRIQUADRATIC_HEXAHEDRON,
    () => quadratic(box(3), withMeans(HEXAHEDRON, `${HEXAHEDRON_EDGES} 07 16 05 27 02 46 06`), () => true),
  ],
  [
    types.QUADRATIC_WEDGE,
    () =>
      quadratic(PRISM, withMeans(WEDGE, "01 12 20 34 45 53 03 14 25"), (a, b, c) => a + b + (c >> 1) <= 2),
  ],
  [types.QUADRATIC_PYRAMID, quadraticPyramid],
]);

const built: (Shape | undefined)[] = Array(256).fill(undefined);

/** Built on first use. Cells with any number of points, and prisms of five or six sides, have none. */
export function shapeOf(type: number): Shape | undefined {
  built[type] ??= BUILDERS.get(type)?.();
  return built[type];
}

/** By dimension. */
export const SIMPLEX_TYPES = [types.VERTEX, types.LINE, types.TRIANGLE, types.TETRA];

/** The shape of a vertex, a line, a triangle or a tetrahedron. */
export function simplexShape(dimension: number): Shape {
  return shapeOf(SIMPLEX_TYPES[dimension]) as Shape;
}
