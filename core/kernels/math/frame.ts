import type { Floats } from "../../data/array.ts";

/** Tangents that span less than this share of what they would at right angles count as dependent. */
export const FLATTEST = 1e-12;

/** Writes the cross product of `vectors` at `a` and `others` at `b` to `target[to]`. */
export function cross(
  vectors: Float64Array,
  a: number,
  b: number,
  target: Float64Array,
  to: number,
  others = vectors,
): void {
  target[to] = vectors[a + 1] * others[b + 2] - vectors[a + 2] * others[b + 1];
  target[to + 1] = vectors[a + 2] * others[b] - vectors[a] * others[b + 2];
  target[to + 2] = vectors[a] * others[b + 1] - vectors[a + 1] * others[b];
}

export function dot(first: Float64Array, a: number, second: Float64Array, b: number): number {
  return first[a] * second[b] + first[a + 1] * second[b + 1] + first[a + 2] * second[b + 2];
}

/** The Jacobian of a map from up to three coordinates into space, and its pseudo-inverse. */
export class Frame {
  /** How the position changes with each coordinate. Fill these, then call `invert`. */
  readonly tangents = new Float64Array(9);
  /** The gradient of each coordinate. On a surface or a line it lies along that, and unused ones are zero. */
  readonly duals = new Float64Array(9);
  /** The length, area or signed volume that the tangents span. */
  measure = 0;

  /** Sets `measure` from the first `dimension` tangents. For a surface, the third becomes its normal. */
  span(dimension: number): void {
    const { tangents, duals } = this;
    if (dimension < 2) {
      this.measure = dimension === 0 ? 1 : Math.sqrt(dot(tangents, 0, tangents, 0));
    } else if (dimension === 2) {
      cross(tangents, 0, 3, tangents, 6);
      this.measure = Math.sqrt(dot(tangents, 6, tangents, 6));
    } else {
      cross(tangents, 0, 3, duals, 6);
      this.measure = dot(tangents, 6, duals, 6);
    }
  }

  /** Also sets `duals`, and tells whether the tangents are independent. If not, `duals` mean nothing. */
  invert(dimension: number): boolean {
    this.span(dimension);
    const { tangents, duals, measure } = this;
    const scale = 1 / (dimension === 3 ? measure : measure * measure);
    if (dimension < 2) {
      for (let at = 0; at < 9; at++) duals[at] = at < 3 * dimension ? tangents[at] * scale : 0;
      return measure > 0;
    }
    // With a surface's normal as a third tangent, the first two duals are those within the surface.
    cross(tangents, 3, 6, duals, 0);
    cross(tangents, 6, 0, duals, 3);
    for (let at = 0; at < 9; at++) duals[at] = at < 3 * dimension ? duals[at] * scale : 0;
    const third = dimension === 2 ? 1 : dot(tangents, 6, tangents, 6);
    const square = dot(tangents, 0, tangents, 0) * dot(tangents, 3, tangents, 3) * third;
    return measure * measure > FLATTEST * FLATTEST * square;
  }

  /** Takes the columns of a matrix, given row after row, as tangents, and inverts them. */
  ofColumns(matrix: readonly number[], columns: readonly number[] = [0, 1, 2]): this {
    this.tangents.set(columns.flatMap((column) => [matrix[column], matrix[3 + column], matrix[6 + column]]));
    this.invert(columns.length);
    return this;
  }

  /** Turns derivatives along the coordinates, three numbers at a time, into gradients in space. */
  toSpace(slopes: Floats, gradients: Floats, count: number): void {
    const { duals } = this;
    for (let at = 0; at < 3 * count; at += 3) {
      const r = slopes[at];
      const s = slopes[at + 1];
      const t = slopes[at + 2];
      gradients[at] = r * duals[0] + s * duals[3] + t * duals[6];
      gradients[at + 1] = r * duals[1] + s * duals[4] + t * duals[7];
      gradients[at + 2] = r * duals[2] + s * duals[5] + t * duals[8];
    }
  }
}
