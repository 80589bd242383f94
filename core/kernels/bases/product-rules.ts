// Evaluates a high-order cell at many places at once, one factor at a time: the sum factorization of Orszag, "Spectral
// methods for problems in complex geometries" (1980). For a hexahedron of degree p that takes p^4 steps and not p^6.
import { emptyBasis, inverse, type Parametric } from "./basis.ts";
import { type Factor, valuesAt } from "./factors.ts";
import type { HighOrderShape } from "./high-order-shapes.ts";
import { gaussRule } from "./shapes.ts";

/** Along an axis, twice the degree is exact for a field times a volume. Past this, more places gain only rounding. */
const MOST_PLACES = 16;
/** For the roots and quotients in lengths, areas and rational cells, which no rule has exactly. */
const SPARE_PLACES = 6;

type Matrix = readonly (readonly number[])[];

/** The Kronecker product of one matrix for each factor. In what it takes and gives, the first varies fastest. */
export class ProductMatrix {
  readonly #parts: { readonly rows: number; readonly columns: number; readonly entries: Float64Array }[];
  readonly #scratch: readonly Float64Array[];
  readonly #length: number;

  constructor(matrices: readonly Matrix[]) {
    this.#parts = matrices.map((matrix) => ({
      rows: matrix.length,
      columns: matrix[0].length,
      entries: Float64Array.from(matrix.flat()),
    }));
    this.#length = this.#parts.reduce((length, { columns }) => length * columns, 1);
    const room = this.#parts.reduce((length, { rows, columns }) => length * Math.max(rows, columns), 1);
    this.#scratch = matrices.slice(1).map(() => new Float64Array(room));
  }

  /** Each matrix takes the fastest index and makes it the slowest, so that all end where they began. */
  apply(input: Float64Array, output: Float64Array): void {
    let source = input;
    let length = this.#length;
    for (let index = 0; index < this.#parts.length; index++) {
      const { rows, columns, entries } = this.#parts[index];
      const target = index < this.#scratch.length ? this.#scratch[index] : output;
      const others = length / columns;
      for (let row = 0, to = 0; row < rows; row++) {
        for (let from = 0; from < length; ) {
          let sum = 0;
          for (let at = row * columns, end = at + columns; at < end; at++)
            sum += entries[at] * source[from++];
          target[to++] = sum;
        }
      }
      source = target;
      length = others * rows;
    }
  }
}

/** From numbers at the nodes, in the order of `productNodes`, to values and derivatives at some places. */
export interface Sampling {
  readonly count: number;
  readonly values: ProductMatrix;
  /** One for each axis of the cell. */
  readonly slopes: readonly ProductMatrix[];
}

function slopesAt(places: readonly Parametric[], { nodes, evaluate }: Factor, axis: number): Matrix {
  const basis = emptyBasis(nodes.length);
  return places.map((place) => {
    evaluate(Float64Array.from(place), basis);
    return nodes.map((_, node) => basis.slopes[3 * node + axis]);
  });
}

function sampling(
  factors: readonly Factor[],
  places: readonly (readonly Parametric[])[],
): [Sampling, Matrix[]] {
  const values: Matrix[] = factors.map(({ nodes, evaluate }, at) =>
    valuesAt(places[at], nodes.length, evaluate),
  );
  const slopes = factors.flatMap((factor, at) =>
    Array.from(
      { length: factor.dimension },
      (_, axis) => new ProductMatrix(values.with(at, slopesAt(places[at], factor, axis))),
    ),
  );
  const count = places.reduce((product, { length }) => product * length, 1);
  return [{ count, values: new ProductMatrix(values), slopes }, values];
}

/** Gauss-Legendre places and weights on [0, 1], by Newton's method on Bonnet's recursion. */
function gaussLine(count: number): number[][] {
  return Array.from({ length: count }, (_, root) => {
    let x = Math.cos((Math.PI * (root + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [before, value] = [0, 1];
      for (let n = 1; n <= count; n++)
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

export interface Quadrature extends Sampling {
  /** From numbers at the places to the integral of each node's function times those. */
  readonly integrals: ProductMatrix;
}

export function quadratureOf({ factors, dimension }: HighOrderShape, isRational: boolean): Quadrature {
  const spare = isRational || dimension < 3 ? SPARE_PLACES : 0;
  const rules = factors.map((factor) => {
    // Bubbles, and the apex of a pyramid, raise the degree.
    const degree = factor.degree + Number(factor.dimension > 1 && factor.degree === 2);
    const places = Math.min(MOST_PLACES, 2 * degree + Number(factor.dimension > 1 && degree === 1)) + spare;
    return gaussRule(factor, gaussLine(places));
  });
  const [atPlaces, values] = sampling(
    factors,
    rules.map((rule) => rule.map(({ at }) => at)),
  );
  const weighted = values.map((matrix, at) =>
    matrix[0].map((_, node) => matrix.map((row, place) => row[node] * rules[at][place].weight)),
  );
  return { ...atPlaces, integrals: new ProductMatrix(weighted) };
}

export interface NodeSampling extends Sampling {
  /** In a Bezier cell: from values at the nodes' places to the control values that give them. */
  readonly controls?: ProductMatrix;
}

export function nodeSamplingOf({ factors, isBezier }: HighOrderShape): NodeSampling {
  const [atNodes, values] = sampling(
    factors,
    factors.map(({ nodes }) => nodes),
  );
  return { ...atNodes, controls: isBezier ? new ProductMatrix(values.map(inverse)) : undefined };
}
