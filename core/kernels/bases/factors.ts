// The bases that those of high-order cells are products of. Lagrange's on a simplex: Silvester, "High-order polynomial
// triangular finite elements for potential problems" (1969). Bernstein's: Farin, "Curves and Surfaces for CAGD".
import { emptyBasis, inverse, type Parametric, type ShapeFunctions } from "./basis.ts";
import { boxOrder, simplexOrder } from "./node-orders.ts";

/** Shape functions over some of a cell's axes. The first `simplexAxes` of them add up to at most 1. */
export interface Factor {
  readonly dimension: number;
  readonly simplexAxes: number;
  readonly degree: number;
  readonly nodes: readonly Parametric[];
  readonly evaluate: ShapeFunctions;
}

/** On a line, a triangle or a tetrahedron. A node's function has one term for each barycentric coordinate. */
export function simplexFactor(dimension: number, degree: number, isBezier: boolean): Factor {
  const steps = dimension === 1 ? boxOrder([degree]) : simplexOrder(dimension, degree);
  const row = degree + 1;
  const places = Int32Array.from(
    steps.flatMap(([i, j, k]) => [i, row + j, 2 * row + k, 3 * row + degree - i - j - k]),
  );
  const terms = new Float64Array(4 * row);
  const rates = new Float64Array(4 * row);
  let scale = 1;
  for (let count = 2; isBezier && count <= degree; count++) scale *= count;

  function tabulate(coordinate: number, start: number): void {
    const rate = isBezier ? 1 : degree;
    terms[start] = 1;
    for (let count = 1, at = start; count <= degree; count++, at++) {
      const next = rate * coordinate - (isBezier ? 0 : count - 1);
      terms[at + 1] = (terms[at] * next) / count;
      rates[at + 1] = (rates[at] * next + terms[at] * rate) / count;
    }
  }

  const evaluate: ShapeFunctions = (at, { values, slopes }) => {
    let rest = 1;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = axis < dimension ? at[axis] : 0;
      tabulate(coordinate, axis * row);
      rest -= coordinate;
    }
    tabulate(rest, 3 * row);
    for (let node = 0; node < steps.length; node++) {
      const i = places[4 * node];
      const j = places[4 * node + 1];
      const k = places[4 * node + 2];
      const last = scale * terms[places[4 * node + 3]];
      const product = terms[i] * terms[j] * terms[k];
      const ofRest = product * scale * rates[places[4 * node + 3]];
      values[node] = product * last;
      slopes[3 * node] = rates[i] * terms[j] * terms[k] * last - ofRest;
      slopes[3 * node + 1] = dimension > 1 ? terms[i] * rates[j] * terms[k] * last - ofRest : 0;
      slopes[3 * node + 2] = dimension > 2 ? terms[i] * terms[j] * rates[k] * last - ofRest : 0;
    }
  };
  const nodes = steps.map((node) => node.map((step) => step / degree));
  return { dimension, simplexAxes: dimension > 1 ? dimension : 0, degree, nodes, evaluate };
}

/** A constant, and then what is added for each parametric coordinate. */
export type Affine = readonly [number, number, number, number];

function products(terms: readonly (readonly Affine[])[]): ShapeFunctions {
  return (at, { values, slopes }) => {
    for (const [index, term] of terms.entries()) {
      let product = 1;
      slopes.fill(0, 3 * index, 3 * index + 3);
      for (const affine of term) {
        const value = affine[0] + affine[1] * at[0] + affine[2] * at[1] + affine[3] * at[2];
        for (let axis = 0; axis < 3; axis++)
          slopes[3 * index + axis] = slopes[3 * index + axis] * value + product * affine[axis + 1];
        product *= value;
      }
      values[index] = product;
    }
  };
}

/** For each place, the values of some functions there. */
export function valuesAt(places: readonly Parametric[], size: number, evaluate: ShapeFunctions): number[][] {
  const basis = emptyBasis(size);
  return places.map((place) => {
    evaluate(Float64Array.from(place), basis);
    return Array.from(basis.values);
  });
}

/** The functions that are 1 at one node and 0 at the others, out of as many products of affine functions. */
export function nodalFunctions(
  nodes: readonly Parametric[],
  terms: readonly (readonly Affine[])[],
): ShapeFunctions {
  const size = nodes.length;
  const spanning = products(terms);
  const coefficients = Float64Array.from(inverse(valuesAt(nodes, size, spanning)).flat());
  const raw = emptyBasis(size);
  return (at, { values, slopes }) => {
    spanning(at, raw);
    values.fill(0, 0, size);
    slopes.fill(0, 0, 3 * size);
    for (let term = 0; term < size; term++) {
      for (let node = 0; node < size; node++) {
        const coefficient = coefficients[term * size + node];
        values[node] += coefficient * raw.values[term];
        for (let axis = 0; axis < 3; axis++)
          slopes[3 * node + axis] += coefficient * raw.slopes[3 * term + axis];
      }
    }
  };
}
