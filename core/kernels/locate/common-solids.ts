// Locates a position in the solids that most meshes are made of, several times as fast as the general `Element`.

import type { Floats } from "../../data/array.ts";
import { HEXAHEDRON, TETRA, VOXEL } from "../../data/cell-types.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { swapAligned } from "../cells/cell-shapes.ts";
import { formOf, IRREGULAR } from "../cells/form.kernel.ts";
import { FRAMES } from "../cells/form.ts";
import { CONVERGED, MOST_ITERATIONS } from "../elements/mapping.ts";

/** A search that strays this far from the reference cube is given up. */
const STRAYED = 0.3;

const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);

/** A tetrahedron, a hexahedron or a voxel, as a polynomial from parametric coordinates to space. */
export class CommonSolid {
  size = 0;
  /** How far inside the position was, in parametric coordinates. Negative or `NaN` outside, or if the search failed. */
  margin = Number.NaN;
  /** Those of a cube go along r, then s, then t. */
  readonly ids = new Int32Array(8);
  readonly weights = new Float64Array(8);
  readonly #xyz: Floats;
  /** The x, y and z of the terms 1, r, s, rs, t, rt, st and rst. A tetrahedron has only those of 1, r, s and t. */
  readonly #terms = new Float64Array(24);
  readonly #at = new Float64Array(3);

  constructor(xyz: Floats) {
    this.#xyz = xyz;
  }

  /** False if the cursor is on another type of cell. */
  load({ type, ids, start }: CellCursor): boolean {
    if (type === TETRA) this.#loadTetrahedron(ids, start);
    else if (type === HEXAHEDRON || type === VOXEL) this.#loadCube(ids, start, type === HEXAHEDRON);
    else return false;
    return true;
  }

  /** Whether the cursor's cell is concave, so that its polynomial folds over and reaches beyond it. */
  isConcaveAt({ type, ids, start }: CellCursor): boolean {
    return type === HEXAHEDRON && formOf(this.#xyz, ids, start, FRAMES, type) === IRREGULAR;
  }

  /** Sets `margin`. It is a member, since the engine would allocate a fraction that a method returns. */
  locate(position: Float64Array): this {
    const at = this.#at;
    const isCube = this.size === 8;
    at[0] = at[1] = at[2] = isCube ? 0.5 : 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const hasConverged = this.#improve(position);
      const r = at[0];
      const s = at[1];
      const t = at[2];
      this.margin = isCube
        ? 0.5 - Math.max(Math.abs(r - 0.5), Math.abs(s - 0.5), Math.abs(t - 0.5))
        : Math.min(r, s, t, 1 - r - s - t);
      if (hasConverged || !isCube || !(this.margin > -STRAYED)) return this;
    }
    this.margin = -1;
    return this;
  }

  /** Sets `weights` at the place that `locate` found, drawn into the cell. */
  weigh(): void {
    const { weights } = this;
    const r = clamp(this.#at[0]);
    const s = clamp(this.#at[1]);
    const t = clamp(this.#at[2]);
    if (this.size === 4) {
      const scale = r + s + t > 1 ? 1 / (r + s + t) : 1;
      weights[0] = clamp(1 - r - s - t);
      weights[1] = r * scale;
      weights[2] = s * scale;
      weights[3] = t * scale;
      return;
    }
    for (let edge = 0; edge < 4; edge++) {
      const share = (edge & 1 ? s : 1 - s) * (edge & 2 ? t : 1 - t);
      weights[2 * edge] = (1 - r) * share;
      weights[2 * edge + 1] = r * share;
    }
  }

  #loadTetrahedron(ids: Int32Array, start: number): void {
    const xyz = this.#xyz;
    const terms = this.#terms;
    if (this.size === 8) terms.fill(0);
    this.size = 4;
    for (let corner = 0; corner < 4; corner++) this.ids[corner] = ids[start + corner];
    for (let axis = 0; axis < 3; axis++) {
      const origin = xyz[3 * ids[start] + axis];
      terms[axis] = origin;
      terms[3 + axis] = xyz[3 * ids[start + 1] + axis] - origin;
      terms[6 + axis] = xyz[3 * ids[start + 2] + axis] - origin;
      terms[12 + axis] = xyz[3 * ids[start + 3] + axis] - origin;
    }
  }

  #loadCube(given: Int32Array, start: number, goesAround: boolean): void {
    const { ids } = this;
    const xyz = this.#xyz;
    const terms = this.#terms;
    this.size = 8;
    for (let corner = 0; corner < 8; corner++)
      ids[corner] = given[start + (goesAround ? swapAligned(corner) : corner)];
    for (let axis = 0; axis < 3; axis++) {
      const origin = xyz[3 * ids[0] + axis];
      const north = xyz[3 * ids[2] + axis];
      const above = xyz[3 * ids[4] + axis];
      const across = xyz[3 * ids[6] + axis];
      // The four edges along r.
      const edge = xyz[3 * ids[1] + axis] - origin;
      const northEdge = xyz[3 * ids[3] + axis] - north;
      const aboveEdge = xyz[3 * ids[5] + axis] - above;
      const acrossEdge = xyz[3 * ids[7] + axis] - across;
      terms[axis] = origin;
      terms[3 + axis] = edge;
      terms[6 + axis] = north - origin;
      terms[9 + axis] = northEdge - edge;
      terms[12 + axis] = above - origin;
      terms[15 + axis] = aboveEdge - edge;
      terms[18 + axis] = across - above - (north - origin);
      terms[21 + axis] = acrossEdge - aboveEdge - (northEdge - edge);
    }
  }

  /** One step of Newton's method, by Cramer's rule. True if it was short enough to be the last. */
  #improve(position: Float64Array): boolean {
    const c = this.#terms;
    const at = this.#at;
    const r = at[0];
    const s = at[1];
    const t = at[2];
    const xr = c[3] + s * c[9] + t * (c[15] + s * c[21]);
    const yr = c[4] + s * c[10] + t * (c[16] + s * c[22]);
    const zr = c[5] + s * c[11] + t * (c[17] + s * c[23]);
    const xs = c[6] + r * c[9] + t * (c[18] + r * c[21]);
    const ys = c[7] + r * c[10] + t * (c[19] + r * c[22]);
    const zs = c[8] + r * c[11] + t * (c[20] + r * c[23]);
    const xt = c[12] + r * c[15] + s * (c[18] + r * c[21]);
    const yt = c[13] + r * c[16] + s * (c[19] + r * c[22]);
    const zt = c[14] + r * c[17] + s * (c[20] + r * c[23]);
    const x = position[0] - c[0] - (r * xr + s * c[6] + t * (c[12] + s * c[18]));
    const y = position[1] - c[1] - (r * yr + s * c[7] + t * (c[13] + s * c[19]));
    const z = position[2] - c[2] - (r * zr + s * c[8] + t * (c[14] + s * c[20]));
    // The cross products of the tangents along s and t, and of the tangent along r and the residual.
    const ux = ys * zt - zs * yt;
    const uy = zs * xt - xs * zt;
    const uz = xs * yt - ys * xt;
    const vx = yr * z - zr * y;
    const vy = zr * x - xr * z;
    const vz = xr * y - yr * x;
    const scale = 1 / (xr * ux + yr * uy + zr * uz);
    const stepR = (x * ux + y * uy + z * uz) * scale;
    const stepS = (xt * vx + yt * vy + zt * vz) * scale;
    const stepT = -(xs * vx + ys * vy + zs * vz) * scale;
    at[0] = r + stepR;
    at[1] = s + stepS;
    at[2] = t + stepT;
    return Math.abs(stepR) + Math.abs(stepS) + Math.abs(stepT) < CONVERGED;
  }
}
