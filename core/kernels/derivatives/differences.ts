// Gradients on structured grids by finite differences: central ones inside, one-sided ones at the boundary.
// They go through the index space, so that a linear field is exact on any grid.
import type { Floats } from "../../data/array.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { IDENTITY, type Lattice } from "../../data/points.ts";
import { dot, Frame } from "../math/frame.ts";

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

/** One component along one row. `steps` lead to the neighbours below and above in y, then in z. */
function differenceRow(
  { values, components: stride, gradients }: Differencing,
  start: number,
  steps: Int32Array,
  scalesX: Float64Array,
  scaleY: number,
  scaleZ: number,
): void {
  const south = steps[0];
  const north = steps[1];
  const below = steps[2];
  const above = steps[3];
  const last = scalesX.length - 1;
  let before = values[start];
  let here = before;
  for (let i = 0, at = start; i <= last; i++, at += stride) {
    const after = i < last ? values[at + stride] : here;
    gradients[3 * at] = (after - before) * scalesX[i];
    gradients[3 * at + 1] = (values[at + north] - values[at + south]) * scaleY;
    gradients[3 * at + 2] = (values[at + above] - values[at + below]) * scaleZ;
    before = here;
    here = after;
  }
}

/** `boundaryWeight` scales the one-sided differences. */
export function differenceLattice(
  { axes, direction }: Lattice,
  task: Differencing,
  boundaryWeight: number,
): void {
  const [xs, ys, zs] = axes.map((ticks) => inverseSpans(ticks, boundaryWeight));
  const row = xs.length * task.components;
  const layer = row * ys.length;
  const steps = new Int32Array(4);
  for (let k = 0; k < zs.length; k++) {
    steps[2] = k > 0 ? -layer : 0;
    steps[3] = k + 1 < zs.length ? layer : 0;
    for (let j = 0; j < ys.length; j++) {
      steps[0] = j > 0 ? -row : 0;
      steps[1] = j + 1 < ys.length ? row : 0;
      for (let component = 0; component < task.components; component++)
        differenceRow(task, k * layer + j * row + component, steps, xs, ys[j], zs[k]);
    }
  }
  if (direction.every((entry, at) => entry === IDENTITY[at])) return;
  new Frame().ofColumns(direction).toSpace(task.gradients, task.gradients, task.values.length);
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
