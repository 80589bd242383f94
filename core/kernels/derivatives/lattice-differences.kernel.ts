// Differences on a lattice, a row at a time. What follows from a row's gradients is taken while they are in the cache.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";
import { differenceRun } from "./central.kernel.ts";
import { describeFlow } from "./flow.kernel.ts";

export interface LatticeJob<V extends Floats, G extends Floats> {
  readonly values: Readonly<V>;
  readonly components: i32;
  readonly nx: i32;
  readonly ny: i32;
  readonly nz: i32;
  /** For each value of a row, then each tick of y and of z, one over the distance between its neighbours. */
  readonly scales: Readonly<Float64Array>;
  readonly isTurned: boolean;
  /** The gradient in space of each of the lattice's coordinates. */
  readonly duals: Readonly<Float64Array>;
  readonly chunkRows: i32;
  /** If not 0, `gradients` is scratch, of which each thread has this much. */
  readonly scratch: i32;
  readonly gradients: G;
  readonly wanted: i32;
  readonly divergence: G;
  readonly vorticity: G;
  readonly qCriterion: G;
}

function differenceRow<V extends Floats, G extends Floats>(
  job: LatticeJob<V, G>,
  row: i32,
  start: i32,
): void {
  const { values, components, nx, ny, nz, scales, gradients } = job;
  const k = (row / ny) | 0;
  const j = row - k * ny;
  const width = nx * components;
  const south = j > 0 ? width : 0;
  const north = j + 1 < ny ? width : 0;
  const below = k > 0 ? width * ny : 0;
  const above = k + 1 < nz ? width * ny : 0;
  const scaleY = scales[width + j];
  const scaleZ = scales[width + ny + k];
  const first = row * width;
  const last = first + width - components;
  // The first point, those between, and the last.
  for (let at = first; at <= last; ) {
    const west = at > first ? components : 0;
    const east = at < last ? components : 0;
    const end = west > 0 && east > 0 ? last : at + components;
    differenceRun(
      values,
      first,
      at,
      end,
      west,
      east,
      south,
      north,
      below,
      above,
      scales,
      scaleY,
      scaleZ,
      gradients,
      start,
    );
    at = end;
  }
}

function turn<G extends Floats>(gradients: G, start: i32, end: i32, duals: Readonly<Float64Array>): void {
  for (let at = start; at < end; at += 3) {
    const r = gradients[at];
    const s = gradients[at + 1];
    const t = gradients[at + 2];
    for (let axis = 0; axis < 3; axis++)
      gradients[at + axis] = r * duals[axis] + s * duals[3 + axis] + t * duals[6 + axis];
  }
}

export function differenceRows<V extends Floats, G extends Floats>(
  job: LatticeJob<V, G>,
  chunk: i32,
  thread: i32,
): void {
  const { nx, chunkRows, scratch, gradients, isTurned, wanted, divergence, vorticity, qCriterion } = job;
  const length = 3 * job.components * nx;
  const end = Math.min(job.ny * job.nz, (chunk + 1) * chunkRows);
  for (let row = chunk * chunkRows; row < end; row++) {
    const start = scratch > 0 ? thread * scratch : row * length;
    differenceRow<V, G>(job, row, start);
    if (isTurned) turn(gradients, start, start + length, job.duals);
    describeFlow(gradients, start, start + length, row * nx, wanted, divergence, vorticity, qCriterion);
  }
}
