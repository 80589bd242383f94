import type { Floats } from "../../data/array.ts";
import { POLY_LINE, POLY_VERTEX, TRIANGLE_STRIP } from "../../data/cell-types.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { isPolytope } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf, pointsOf } from "../../data/points.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { SIMPLEX_TYPES } from "../bases/shapes.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { withPolytopes } from "../cells/polytopes.ts";

/**
 * The points of one cell at a time, with their positions. A poly-vertex, a poly-line or a strip can be of any
 * length, so it is read in `parts`, each a simplex. Every other cell is one part.
 */
export class CellPoints {
  /** It is replaced when a convex point set or a quadratic polygon comes, by one to which these are plain cells. */
  cursor: CellCursor;
  parts = 0;
  type = 0;
  size = 0;
  /** Valid up to `size`. Both are replaced when a larger cell comes. */
  ids = new Int32Array(32);
  xyz = new Float64Array(3 * 32);
  protected readonly data: Dataset;
  protected readonly memory: Memory;
  readonly #points: Floats;
  readonly #lattice?: Lattice;

  constructor(data: Dataset, memory: Memory) {
    this.data = data;
    this.memory = memory;
    this.cursor = new CellCursor(data);
    this.#lattice = "points" in data ? undefined : latticeOf(data, memory);
    this.#points = this.#lattice ? new Float64Array(0) : pointsOf(data, memory);
  }

  moveTo(cell: number, part = 0): this {
    const { type, ids, start, size } = this.cursor.moveTo(cell);
    if (isPolytope(type)) {
      onlyFor({ feature: "HighOrderCells" });
      this.cursor = new CellCursor(withPolytopes(this.data as UnstructuredGrid, this.memory));
      return this.moveTo(cell, part);
    }
    const isChain = type === POLY_VERTEX || type === POLY_LINE || type === TRIANGLE_STRIP;
    const dimension = LINEAR_DIMENSIONS[type];
    this.parts = isChain ? Math.max(0, size - dimension) : Math.min(1, size);
    this.type = isChain ? SIMPLEX_TYPES[dimension] : type;
    this.size = this.parts === 0 ? 0 : isChain ? dimension + 1 : size;
    if (this.size >= this.ids.length) {
      this.ids = new Int32Array(2 * size);
      this.xyz = new Float64Array(6 * size);
    }
    for (let node = 0; node < this.size; node++) this.ids[node] = ids[start + part + node];
    if (type === TRIANGLE_STRIP && part & 1) {
      this.ids[0] = ids[start + part + 1];
      this.ids[1] = ids[start + part];
    }
    if (this.#lattice) this.#compute(this.#lattice);
    else this.#read();
    return this;
  }

  /** Fits a box around the points, or widens it to hold them, and returns its diagonal. */
  enclose(box: Float64Array, widen = false): number {
    const { xyz, size } = this;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = widen ? box[2 * axis] : Infinity;
      let greatest = widen ? box[2 * axis + 1] : -Infinity;
      for (let at = axis; at < 3 * size; at += 3) {
        if (xyz[at] < least) least = xyz[at];
        if (xyz[at] > greatest) greatest = xyz[at];
      }
      box[2 * axis] = least;
      box[2 * axis + 1] = greatest;
      square += (greatest - least) * (greatest - least);
    }
    return Math.sqrt(square);
  }

  /** Puts the mean of the points after the last one, as corner number `size`. */
  addCenter(): void {
    const { xyz, size } = this;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let node = 0; node < size; node++) sum += xyz[3 * node + axis];
      xyz[3 * size + axis] = sum / size;
    }
  }

  #read(): void {
    const { ids, xyz, size } = this;
    const points = this.#points;
    for (let node = 0; node < size; node++) {
      const from = 3 * ids[node];
      xyz[3 * node] = points[from];
      xyz[3 * node + 1] = points[from + 1];
      xyz[3 * node + 2] = points[from + 2];
    }
  }

  #compute({ axes, origin, direction: d }: Lattice): void {
    const { ids, xyz, size } = this;
    for (let node = 0; node < size; node++) {
      const row = (ids[node] / axes[0].length) | 0;
      const layer = (row / axes[1].length) | 0;
      const x = axes[0][ids[node] - row * axes[0].length];
      const y = axes[1][row - layer * axes[1].length];
      const z = axes[2][layer];
      for (let axis = 0; axis < 3; axis++)
        xyz[3 * node + axis] = origin[axis] + d[3 * axis] * x + (d[3 * axis + 1] * y + d[3 * axis + 2] * z);
    }
  }
}
