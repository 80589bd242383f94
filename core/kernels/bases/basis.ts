// Families of shape functions: Zienkiewicz and Taylor, "The Finite Element Method", volume 1, chapter 8.

/** Three parametric coordinates. */
export type Parametric = readonly number[];

/** Every node's shape function at one place. */
export interface Basis {
  readonly values: Float64Array;
  /** For each node, the derivatives along the three parametric axes. */
  readonly slopes: Float64Array;
}

export type ShapeFunctions = (at: Float64Array, basis: Basis) => void;

export function emptyBasis(nodes: number): Basis {
  return { values: new Float64Array(nodes), slopes: new Float64Array(3 * nodes) };
}

/** Barycentric coordinates. The first node is the origin, and each other one ends an axis. */
export function linear(dimension: number): ShapeFunctions {
  return (at, { values, slopes }) => {
    values[0] = 1;
    for (let axis = 0; axis < dimension; axis++) {
      values[0] -= at[axis];
      values[axis + 1] = at[axis];
      slopes[axis] = -1;
      for (let node = 1; node <= dimension; node++) slopes[3 * node + axis] = node === axis + 1 ? 1 : 0;
    }
  };
}

/** Products of one linear factor for each axis, on the corners of a square or a cube. */
export function multilinear(nodes: readonly Parametric[]): ShapeFunctions {
  const ends = Float64Array.from(nodes.flat());
  return (at, { values, slopes }) => {
    for (let node = 0, to = 0; to < ends.length; node++, to += 3) {
      const signR = 2 * ends[to] - 1;
      const signS = 2 * ends[to + 1] - 1;
      const signT = 2 * ends[to + 2] - 1;
      const r = 1 - ends[to] + signR * at[0];
      const s = 1 - ends[to + 1] + signS * at[1];
      const t = 1 - ends[to + 2] + signT * at[2];
      values[node] = r * s * t;
      slopes[to] = signR * s * t;
      slopes[to + 1] = r * signS * t;
      slopes[to + 2] = r * s * signT;
    }
  };
}

/** Gauss-Jordan elimination with partial pivoting. */
export function inverse(matrix: readonly (readonly number[])[]): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  for (let column = 0; column < size; column++) {
    const entries = rows.map((row, at) => (at < column ? 0 : Math.abs(row[column])));
    const [pivot] = rows.splice(entries.indexOf(Math.max(...entries)), 1);
    const unit = pivot.map((entry) => entry / pivot[column]);
    for (const [at, row] of rows.entries()) rows[at] = row.map((entry, k) => entry - row[column] * unit[k]);
    rows.splice(column, 0, unit);
  }
  return rows.map((row) => row.slice(size));
}

/** The polynomials that are 1 at one node and 0 at the others, out of the terms `r^a s^b t^c` that `has` admits. */
export function lagrange(
  nodes: readonly Parametric[],
  has: (a: number, b: number, c: number) => boolean,
): ShapeFunctions {
  const degrees = [0, 1, 2];
  const terms = degrees
    .flatMap((a) => degrees.flatMap((b) => degrees.map((c) => [a, b, c])))
    .filter(([a, b, c]) => has(a, b, c));
  const vandermonde = nodes.map(([r, s, t]) => terms.map(([a, b, c]) => r ** a * s ** b * t ** c));
  const coefficients = Float64Array.from(inverse(vandermonde).flat());
  const exponents = Uint8Array.from(terms.flat());
  const size = nodes.length;
  // For each axis: 0, then its coordinate to the powers 0, 1 and 2.
  const powers = Float64Array.from({ length: 12 }, (_, at) => Number(at % 4 === 1));

  return (at, { values, slopes }) => {
    for (let axis = 0; axis < 3; axis++) {
      powers[4 * axis + 2] = at[axis];
      powers[4 * axis + 3] = at[axis] * at[axis];
    }
    values.fill(0, 0, size);
    slopes.fill(0, 0, 3 * size);
    for (let term = 0; term < size; term++) {
      const a = exponents[3 * term];
      const b = exponents[3 * term + 1];
      const c = exponents[3 * term + 2];
      const value = powers[1 + a] * powers[5 + b] * powers[9 + c];
      const alongR = a * powers[a] * powers[5 + b] * powers[9 + c];
      const alongS = b * powers[1 + a] * powers[4 + b] * powers[9 + c];
      const alongT = c * powers[1 + a] * powers[5 + b] * powers[8 + c];
      for (let node = 0; node < size; node++) {
        const coefficient = coefficients[term * size + node];
        values[node] += coefficient * value;
        slopes[3 * node] += coefficient * alongR;
        slopes[3 * node + 1] += coefficient * alongS;
        slopes[3 * node + 2] += coefficient * alongT;
      }
    }
  };
}

/** The functions of a cell whose nodes partly coincide: its node `n` becomes node `merged[n]`. */
export function collapsed(functions: ShapeFunctions, merged: readonly number[]): ShapeFunctions {
  const whole = emptyBasis(merged.length);
  const size = Math.max(...merged) + 1;
  return (at, { values, slopes }) => {
    functions(at, whole);
    values.fill(0, 0, size);
    slopes.fill(0, 0, 3 * size);
    for (let node = 0; node < merged.length; node++) {
      values[merged[node]] += whole.values[node];
      for (let axis = 0; axis < 3; axis++) slopes[3 * merged[node] + axis] += whole.slopes[3 * node + axis];
    }
  };
}
