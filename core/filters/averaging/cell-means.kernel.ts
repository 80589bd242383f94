// The mean of each listed cell's points.
import type { Floats } from "../../data/array.ts";
import { areSound } from "../../kernels/cells/sound-cells.kernel.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";

export const CHUNK_CELLS = 2048;

export interface MeansJob<V extends Floats> {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly cells: i32;
  readonly points: i32;
  readonly length: i32;
  readonly fault: Int32Array;
  readonly values: Readonly<V>;
  readonly components: i32;
  readonly means: V;
}

/**
 * A cell without points gets 0. The commonest sizes need no division.
 * @inline
 */
function meanOf(sum: f64, size: i32): f64 {
  if (size === 8) return sum * 0.125;
  return size === 4 ? sum * 0.25 : sum / Math.max(1, size);
}

function averageOne<V extends Floats>(job: MeansJob<V>, first: i32, end: i32, component: i32): void {
  const { offsets, connectivity: ids, values, components, means } = job;
  for (let cell = first, at = offsets[first]; cell < end; cell++) {
    const stop = offsets[cell + 1];
    const size = stop - at;
    let sum: f64 = 0;
    for (; at + 4 <= stop; at += 4) {
      sum += values[ids[at] * components + component];
      sum += values[ids[at + 1] * components + component];
      sum += values[ids[at + 2] * components + component];
      sum += values[ids[at + 3] * components + component];
    }
    for (; at < stop; at++) sum += values[ids[at] * components + component];
    means[cell * components + component] = meanOf(sum, size);
  }
}

/** Three components at once, so that each id is read once for a vector. */
function averageThree<V extends Floats>(job: MeansJob<V>, first: i32, end: i32, component: i32): void {
  const { offsets, connectivity: ids, values, components, means } = job;
  for (let cell = first, at = offsets[first]; cell < end; cell++) {
    const stop = offsets[cell + 1];
    const size = stop - at;
    let x: f64 = 0;
    let y: f64 = 0;
    let z: f64 = 0;
    for (; at < stop; at++) {
      const from = ids[at] * components + component;
      x += values[from];
      y += values[from + 1];
      z += values[from + 2];
    }
    const to = cell * components + component;
    means[to] = meanOf(x, size);
    means[to + 1] = meanOf(y, size);
    means[to + 2] = meanOf(z, size);
  }
}

export function averageCells<V extends Floats>(job: MeansJob<V>, chunk: i32): void {
  const first = chunk * CHUNK_CELLS;
  const end = Math.min(job.cells, first + CHUNK_CELLS);
  if (!areSound(job.offsets, job.connectivity, job.length, job.points, first, end)) {
    job.fault[0] = 1;
    return;
  }
  let component = 0;
  for (; component + 3 <= job.components; component += 3) averageThree<V>(job, first, end, component);
  for (; component < job.components; component++) averageOne<V>(job, first, end, component);
}
