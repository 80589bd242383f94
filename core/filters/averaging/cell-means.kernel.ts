// The mean of each listed cell's points.

import type { Floats } from "../../data/array.ts";
import { areSound, type ListJob } from "../../kernels/cells/sound-cells.kernel.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { riseBy } from "../../kernels/ids/id-scans.kernel.ts";

export const CHUNK_CELLS = 2048;

export interface MeansJob<V extends Floats> extends ListJob {
  readonly values: Readonly<V>;
  readonly components: i32;
  readonly means: V;
}

/** A cell without points gets 0. */
function averageAny<V extends Floats>(job: MeansJob<V>, first: i32, end: i32): void {
  const { offsets, connectivity: ids, values, components, means } = job;
  for (let cell = first; cell < end; cell++) {
    const start = offsets[cell];
    const stop = offsets[cell + 1];
    for (let component = 0; component < components; component++) {
      let sum: f64 = 0;
      for (let at = start; at < stop; at++) sum += values[ids[at] * components + component];
      means[cell * components + component] = sum / Math.max(1, stop - start);
    }
  }
}

/**
 * Goes on for as long as the cells have 4 or 8 points, whose ids it keeps in registers, and returns where they end.
 * `known` is the size of all, or else 0.
 * @inline
 */
function averageCommon<V extends Floats>(
  job: MeansJob<V>,
  first: i32,
  end: i32,
  components: i32,
  known: i32,
): i32 {
  const { offsets, connectivity: ids, values, means } = job;
  let cell = first;
  for (let at = offsets[first], to = first * components; cell < end; cell++, to += components) {
    const size = known > 0 ? known : offsets[cell + 1] - at;
    if (size !== 8 && size !== 4) break;
    const a = ids[at] * components;
    const b = ids[at + 1] * components;
    const c = ids[at + 2] * components;
    const d = ids[at + 3] * components;
    let x = values[a] + values[b] + values[c] + values[d];
    let y: f64 = components === 1 ? 0 : values[a + 1] + values[b + 1] + values[c + 1] + values[d + 1];
    let z: f64 = components === 1 ? 0 : values[a + 2] + values[b + 2] + values[c + 2] + values[d + 2];
    let share: f64 = 0.25;
    if (size === 8) {
      const e = ids[at + 4] * components;
      const f = ids[at + 5] * components;
      const g = ids[at + 6] * components;
      const h = ids[at + 7] * components;
      x = x + values[e] + values[f] + values[g] + values[h];
      if (components === 3) {
        y = y + values[e + 1] + values[f + 1] + values[g + 1] + values[h + 1];
        z = z + values[e + 2] + values[f + 2] + values[g + 2] + values[h + 2];
      }
      share = 0.125;
    }
    means[to] = x * share;
    if (components === 3) {
      means[to + 1] = y * share;
      means[to + 2] = z * share;
    }
    at += size;
  }
  return cell;
}

/** Each call is compiled for its own constants. */
function averageScalars<V extends Floats>(job: MeansJob<V>, first: i32, end: i32, known: i32): i32 {
  if (known === 8) return averageCommon<V>(job, first, end, 1, 8);
  return known === 4 ? averageCommon<V>(job, first, end, 1, 4) : averageCommon<V>(job, first, end, 1, 0);
}

function averageVectors<V extends Floats>(job: MeansJob<V>, first: i32, end: i32, known: i32): i32 {
  if (known === 8) return averageCommon<V>(job, first, end, 3, 8);
  return known === 4 ? averageCommon<V>(job, first, end, 3, 4) : averageCommon<V>(job, first, end, 3, 0);
}

export function averageCells<V extends Floats>(job: MeansJob<V>, chunk: i32): void {
  const first = chunk * CHUNK_CELLS;
  const end = Math.min(job.cells, first + CHUNK_CELLS);
  if (!areSound(job.offsets, job.connectivity, job.length, job.points, first, end)) {
    job.fault[0] = 1;
    return;
  }
  const { offsets, components } = job;
  const size = offsets[first + 1] - offsets[first];
  const known = riseBy(offsets, first, end, size) ? size : 0;
  for (let cell = first; cell < end; ) {
    if (components === 1) cell = averageScalars<V>(job, cell, end, known);
    else if (components === 3) cell = averageVectors<V>(job, cell, end, known);
    let stop = components === 1 || components === 3 ? Math.min(end, cell + 1) : end;
    while (stop < end && (offsets[stop + 1] - offsets[stop]) & 3) stop++;
    averageAny<V>(job, cell, stop);
    cell = stop;
  }
}
