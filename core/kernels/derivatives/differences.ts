// Gradients on structured grids by finite differences: central ones inside, one-sided ones at the boundary.
// They go through the index space, so that a linear field is exact on any grid.

import type { Floats } from "../../data/array.ts";
import type { Vector3 } from "../../data/dataset.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";
import { IDENTITY, type Lattice } from "../../data/points.ts";
import { inChunks, threadsOf } from "../chunks/in-chunks.ts";
import { dot, Frame } from "../math/frame.ts";
import { emptyFlow, type Flow } from "./flow.ts";
import { differenceRows } from "./lattice-differences.kernel.ts";

/** A chunk of a lattice has about this many values. */
const CHUNK_VALUES = 16_384;
/** Two threads never write in one line of the cache. */
const SCRATCH_APART = 32;

/** Values on the points of a lattice, and where the three derivatives of each go. */
export interface Differencing {
  readonly values: Floats;
  readonly components: number;
  readonly gradients: Floats;
}

/** For each tick, one over the distance between its neighbours. */
function inverseSpans(ticks: Float64Array, boundaryWeight: number): Float64Array {
  const last = ticks.length - 1;
  return ticks.map((_, at) => {
    const span = ticks[Math.min(at + 1, last)] - ticks[Math.max(at - 1, 0)];
    return span === 0 ? 0 : (at === 0 || at === last ? boundaryWeight : 1) / span;
  });
}

export interface LatticeTask extends Omit<Differencing, "gradients"> {
  /** That of all results. */
  readonly Type: TypedArrayClass<Floats>;
  /** Scales the one-sided differences. */
  readonly boundaryWeight: number;
  /** Otherwise only the flow is wanted, and the gradients are scratch. */
  readonly keepsGradients: boolean;
  /** See `Flow`. */
  readonly wanted: number;
}

export function differenceLattice(
  { axes, direction }: Lattice,
  { values, components, Type, boundaryWeight, keepsGradients, wanted }: LatticeTask,
  memory: Memory,
): Flow & Pick<Differencing, "gradients"> {
  const [nx, ny, nz] = axes.map((ticks) => ticks.length);
  const rows = values.length > 0 ? ny * nz : 0;
  const [xs, ys, zs] = axes.map((ticks) => inverseSpans(ticks, boundaryWeight));
  const width = nx * components;
  const scales = memory.empty(Float64Array, width + ny + nz, true);
  for (let at = 0; at < width; at++) scales[at] = xs[Math.floor(at / components)];
  scales.set(ys, width);
  scales.set(zs, width + ny);
  const threads = threadsOf(memory);
  const scratch = keepsGradients || rows <= threads ? 0 : 3 * width + SCRATCH_APART;
  const results = {
    gradients: memory.empty(Type, scratch * threads || 3 * values.length, true),
    ...emptyFlow(wanted, Type, values.length / components, memory),
  };
  const chunkRows = Math.ceil(CHUNK_VALUES / (width || 1));
  const isTurned = direction.some((entry, at) => entry !== IDENTITY[at]);
  const { duals } = new Frame().ofColumns(direction);
  const job = { values, components, nx, ny, nz, scales, isTurned, duals, chunkRows, scratch, ...results };
  inChunks({ differenceRows }, job, Math.ceil(rows / chunkRows), memory);
  return results;
}

/** For points anywhere. A point whose `ghosts` have a `hidden` bit is as if outside, and has no gradient. */
export function differenceCurvilinear(
  xyz: Floats,
  dimensions: Vector3,
  { values, components, gradients }: Differencing,
  ghosts: Uint8Array | undefined,
  hidden: number,
): void {
  const frame = new Frame();
  const slopes = new Float64Array(3 * components);
  const strides = [1, dimensions[0], dimensions[0] * dimensions[1]];
  const isThere = (point: number): boolean => !(ghosts && ghosts[point] & hidden);
  for (let point = 0; 3 * point < xyz.length; point++) {
    let spanned = 0;
    for (let axis = 0; axis < 3 && isThere(point); axis++) {
      const stride = strides[axis];
      const index = ((point / stride) | 0) % dimensions[axis];
      const low = index > 0 && isThere(point - stride) ? point - stride : point;
      const high = index + 1 < dimensions[axis] && isThere(point + stride) ? point + stride : point;
      for (let at = 0; at < 3; at++)
        frame.tangents[3 * spanned + at] = xyz[3 * high + at] - xyz[3 * low + at];
      // On a polar axis, the neighbours along one index all lie at one place, and tell nothing.
      if (dot(frame.tangents, 3 * spanned, frame.tangents, 3 * spanned) === 0) continue;
      for (let at = 0; at < components; at++)
        slopes[3 * at + spanned] = values[high * components + at] - values[low * components + at];
      spanned++;
    }
    for (let at = 0; at < components; at++)
      for (let axis = spanned; axis < 3; axis++) slopes[3 * at + axis] = 0;
    if (frame.invert(spanned)) frame.toSpace(slopes, slopes, components);
    else slopes.fill(0);
    for (let at = 0; at < slopes.length; at++) gradients[point * slopes.length + at] = slopes[at];
  }
}
