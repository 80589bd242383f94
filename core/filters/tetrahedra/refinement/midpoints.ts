import type { Floats } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import type { Stencils } from "../../../kernels/arrays/transfer.ts";
import { CellList } from "../../../kernels/cells/cell-list.ts";
import { EdgeIds } from "../../../kernels/ids/edge-ids.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import type { Parent } from "./parent-cell.ts";

/** Point values that the output must follow, to within `error` at the middle of each edge. */
export interface Criterion {
  readonly values: Floats;
  readonly components: number;
  readonly error: number;
}

/** Differences below this share of a value are rounding. */
const ROUNDING = 1e-12;

function withRoom(values: Float64Array, length: number, memory: Memory): Float64Array {
  if (length <= values.length) return values;
  const larger = memory.empty(Float64Array, 2 * length);
  larger.set(values);
  memory.release(values);
  return larger;
}

/** Decides once for each edge whether it gets a point in its middle, so that the cells around it agree. */
export class Midpoints {
  /** The number of points, old and new. */
  count: number;
  readonly #criteria: readonly Criterion[];
  readonly #width: number;
  /** For each point, the components of every criterion. */
  #samples: Float64Array;
  readonly #edges: EdgeIds;
  readonly #middles: IntList;
  readonly #stencils: CellList;
  #weights: Float64Array;
  readonly #memory: Memory;

  /** The first criterion is the position. `edges` is how many to expect. */
  constructor(criteria: readonly Criterion[], edges: number, memory: Memory) {
    this.count = criteria[0].values.length / 3;
    this.#criteria = criteria;
    this.#width = criteria.reduce((width, { components }) => width + components, 0);
    this.#samples = memory.empty(Float64Array, this.count * this.#width);
    this.#edges = new EdgeIds(this.count, edges, memory);
    this.#middles = new IntList(memory, edges);
    this.#stencils = new CellList(memory);
    this.#weights = memory.empty(Float64Array, 0);
    this.#memory = memory;
    for (let point = 0, to = 0; point < this.count; point++) {
      for (const { values, components } of criteria) {
        for (let at = 0; at < components; at++) this.#samples[to++] = values[point * components + at];
      }
    }
  }

  /** The point that splits an edge, or -1. The edge's middle lies at `(r, s, t)` in `cell`. */
  of(a: number, b: number, cell: Parent, r: number, s: number, t: number): number {
    const edge = this.#edges.idOf(a, b);
    if (edge < this.#middles.length) return this.#middles.values[edge];
    const weights = cell.curved && cell.weightsAt(cell.curved, r, s, t);
    const middle = weights && this.#strays(a, b, cell, weights) ? this.#add(cell, weights) : -1;
    this.#middles.push(middle);
    return middle;
  }

  /** Whether one edge is split before another: the longer first. It goes by position, so blocks and ranks agree. */
  precedes(a: number, b: number, c: number, d: number): boolean {
    const difference =
      this.#squaredLength(a, b) - this.#squaredLength(c, d) || this.#height(a, b) - this.#height(c, d);
    return (difference || Math.min(a, b) - Math.min(c, d) || Math.max(a, b) - Math.max(c, d)) > 0;
  }

  /** The new points as weighted sums of the old ones. */
  stencils(): Stencils {
    const { offsets, connectivity: ids } = this.#stencils.finish();
    return { offsets, ids, weights: this.#weights.subarray(0, ids.length) };
  }

  /** In single precision, which hides the rounding that differs from one cell to its neighbour. */
  #squaredLength(a: number, b: number): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++)
      sum += (this.#samples[a * this.#width + axis] - this.#samples[b * this.#width + axis]) ** 2;
    return Math.fround(sum);
  }

  /** How far an edge lies along a direction that no mesh follows. */
  #height(a: number, b: number): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++)
      sum = sum * Math.E + (this.#samples[a * this.#width + axis] + this.#samples[b * this.#width + axis]);
    return Math.fround(sum);
  }

  /** Leaves the true values in the place of the next point. */
  #strays(a: number, b: number, { points, cursor }: Parent, weights: Float64Array): boolean {
    const width = this.#width;
    this.#samples = withRoom(this.#samples, (this.count + 1) * width, this.#memory);
    const samples = this.#samples;
    let strays = false;
    let column = 0;
    for (const { components, error } of this.#criteria) {
      let gap = 0;
      let size = 0;
      for (const end = column + components; column < end; column++) {
        let value = 0;
        for (let node = 0; node < cursor.size; node++)
          value += weights[node] * samples[points[node] * width + column];
        samples[this.count * width + column] = value;
        const start = samples[a * width + column];
        const finish = samples[b * width + column];
        gap += (value - (start + finish) / 2) ** 2;
        size += start * start + finish * finish;
      }
      strays ||= gap > error * error && gap > size * ROUNDING ** 2;
    }
    return strays;
  }

  #add({ points, cursor }: Parent, weights: Float64Array): number {
    const { connectivity } = this.#stencils;
    this.#weights = withRoom(this.#weights, connectivity.length + cursor.size, this.#memory);
    for (let node = 0; node < cursor.size; node++) {
      if (Math.abs(weights[node]) < ROUNDING) continue;
      this.#weights[connectivity.length] = weights[node];
      connectivity.push(points[node]);
    }
    this.#stencils.end(0);
    return this.count++;
  }
}
