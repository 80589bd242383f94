// Sums of squared distances to planes (Garland and Heckbert, "Surface simplification using quadric error metrics", 1997).
import { boundsOf } from "../../../data/bounds.ts";
import { perAxis } from "../../../data/counts.ts";
import type { Bounds, PolyData } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { type Affine, inTurn, mapPoints, scaling, translation } from "../../../kernels/math/affine.ts";

export interface UnitPoints {
  readonly xyz: Float64Array;
  /** The box around the points as they were. */
  readonly bounds: Bounds;
  /** Takes them back to where they were. */
  readonly restore: Affine;
}

/** The points, moved and scaled into a unit box at the origin. Far from it, a quadric's terms cancel to noise. */
export function unitPoints(data: PolyData, memory: Memory): UnitPoints {
  const bounds = boundsOf(data, memory);
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  const centre = perAxis((axis) => finite(bounds[2 * axis] + bounds[2 * axis + 1]) / 2);
  const size = Math.max(...perAxis((axis) => finite(bounds[2 * axis + 1] - bounds[2 * axis]))) || 1;
  const shrink = inTurn(translation(perAxis((axis) => -centre[axis])), scaling(perAxis(() => 1 / size)));
  const points = pointsOf(data, memory);
  const xyz = mapPoints(shrink, points, memory.empty(Float64Array, points.length));
  return { xyz, bounds, restore: inTurn(scaling(perAxis(() => size)), translation(centre)) };
}

/** How strongly `minimize` holds on to its start, beside the planes. It decides only where they do not. */
const DAMPING = 1e-3;

/** Quadric `id` is the upper triangle of a symmetric 4 x 4 matrix: xx, xy, xz, yy, yz, zz, then x, y, z and 1. */
export class Quadrics {
  readonly #terms: Float64Array;

  constructor(
    count: number,
    readonly xyz: Float64Array,
    memory: Memory,
  ) {
    this.#terms = memory.zeros(Float64Array, 10 * count);
  }

  /** Adds the plane through a point with this normal, weighted by `weight` times the normal's squared length. */
  addPlane(id: number, point: number, normal: Float64Array, weight: number): void {
    const { xyz } = this;
    const terms = this.#terms;
    const x = normal[0];
    const y = normal[1];
    const z = normal[2];
    const offset = -(x * xyz[3 * point] + y * xyz[3 * point + 1] + z * xyz[3 * point + 2]);
    if (!Number.isFinite(weight * offset)) return;
    const at = 10 * id;
    terms[at] += weight * x * x;
    terms[at + 1] += weight * x * y;
    terms[at + 2] += weight * x * z;
    terms[at + 3] += weight * y * y;
    terms[at + 4] += weight * y * z;
    terms[at + 5] += weight * z * z;
    terms[at + 6] += weight * x * offset;
    terms[at + 7] += weight * y * offset;
    terms[at + 8] += weight * z * offset;
    terms[at + 9] += weight * offset * offset;
  }

  merge(from: number, into: number): void {
    for (let term = 0; term < 10; term++) this.#terms[10 * into + term] += this.#terms[10 * from + term];
  }

  /** The quadric's value at one of the points. */
  errorAt(id: number, point: number): number {
    const q = this.#terms;
    const at = 10 * id;
    const x = this.xyz[3 * point];
    const y = this.xyz[3 * point + 1];
    const z = this.xyz[3 * point + 2];
    return (
      x * (q[at] * x + 2 * (q[at + 1] * y + q[at + 2] * z + q[at + 6])) +
      y * (q[at + 3] * y + 2 * (q[at + 4] * z + q[at + 7])) +
      z * (q[at + 5] * z + 2 * q[at + 8]) +
      q[at + 9]
    );
  }

  /** Moves tuple `id` of `positions` to where the error is least, and no further than that needs. */
  minimize(id: number, positions: Float64Array): void {
    const [xx, xy, xz, yy, yz, zz, x1, y1, z1] = this.#terms.subarray(10 * id, 10 * id + 9);
    const damping = DAMPING * (xx + yy + zz);
    const [a, b, c] = [xx + damping, yy + damping, zz + damping];
    const [ixx, ixy, ixz] = [b * c - yz * yz, xz * yz - xy * c, xy * yz - xz * b];
    const [iyy, iyz, izz] = [a * c - xz * xz, xy * xz - a * yz, a * b - xy * xy];
    const determinant = a * ixx + xy * ixy + xz * ixz;
    const at = 3 * id;
    // A second step takes back nearly all that damping withheld in the directions that the planes do fix.
    for (let step = 0; step < 2 && determinant > 0; step++) {
      const x = xx * positions[at] + xy * positions[at + 1] + xz * positions[at + 2] + x1;
      const y = xy * positions[at] + yy * positions[at + 1] + yz * positions[at + 2] + y1;
      const z = xz * positions[at] + yz * positions[at + 1] + zz * positions[at + 2] + z1;
      positions[at] -= (ixx * x + ixy * y + ixz * z) / determinant;
      positions[at + 1] -= (ixy * x + iyy * y + iyz * z) / determinant;
      positions[at + 2] -= (ixz * x + iyz * y + izz * z) / determinant;
    }
  }
}
