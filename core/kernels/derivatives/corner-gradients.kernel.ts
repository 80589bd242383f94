// Sums the gradients that linear solids have at their corners.
import type { Floats } from "../../data/array.ts";
import { areSound, type ListJob } from "../cells/sound-cells.kernel.ts";
import type { f64, i32 } from "../chunks/numbers.ts";
import { endOfRun, riseBy } from "../ids/id-scans.kernel.ts";
import { addCorner } from "./corner.kernel.ts";
import { addVectorTetrahedra } from "./vector-tetrahedra.kernel.ts";

/** A row of `corners` has the type's number of points, how many corners have three edges, and those edges' far ends. */
export const CORNER_ROW = 32;
export const CHUNK_POINTS = 4096;

export interface CornerJob<P extends Floats, V extends Floats, G extends Floats> extends ListJob {
  readonly types: Readonly<Uint8Array>;
  /** Chunks of `chunkCells` that have no point in common. */
  readonly round: Readonly<Int32Array>;
  readonly chunkCells: i32;
  /** A row for each cell type. */
  readonly corners: Readonly<Uint8Array>;
  /** The square of the least volume that three edges of length 1 may span. */
  readonly flattest: f64;
  readonly xyz: Readonly<P>;
  readonly values: Readonly<V>;
  readonly components: i32;
  readonly gradients: G;
  readonly uses: Int32Array;
  /** For each cell, 0 if nothing is left to do, or else 1 more than the first of its points that lacks its share. */
  readonly pending: Uint8Array;
  /** Its one entry is set if any cell stays pending. */
  readonly isLeft: Uint8Array;
}

/** Says whether any of these cells, which are of one type, stays pending. */
function addSolids<P extends Floats, V extends Floats, G extends Floats>(
  job: CornerJob<P, V, G>,
  first: i32,
  end: i32,
): boolean {
  const { connectivity: ids, corners, flattest, xyz, values, components, gradients, uses, pending } = job;
  const row = job.types[first] * CORNER_ROW;
  const size = corners[row];
  const isTetrahedron = size === 4;
  const count = isTetrahedron ? 1 : corners[row + 1];
  let isLeft = false;
  for (let cell = first, start = job.offsets[first]; cell < end; cell++, start += size) {
    let node = 0;
    for (; node < count; node++) {
      const p = ids[start + node];
      const a = ids[start + corners[row + 3 * node + 2]];
      const b = ids[start + corners[row + 3 * node + 3]];
      const c = ids[start + corners[row + 3 * node + 4]];
      if (!addCorner(xyz, values, components, gradients, flattest, isTetrahedron, p, a, b, c)) break;
      uses[p]++;
      if (!isTetrahedron) continue;
      uses[a]++;
      uses[b]++;
      uses[c]++;
    }
    pending[cell] = isTetrahedron || node === size ? 0 : node + 1;
    if (pending[cell] > 0) isLeft = true;
  }
  return isLeft;
}

/** Adds what it can of the cells that are pending. */
export function addCorners<P extends Floats, V extends Floats, G extends Floats>(
  job: CornerJob<P, V, G>,
  chunk: i32,
): void {
  const { offsets, connectivity, types, pending, xyz, values, gradients, uses, flattest } = job;
  let first = job.round[chunk] * job.chunkCells;
  const end = Math.min(job.cells, first + job.chunkCells);
  if (!areSound(offsets, connectivity, job.length, job.points, first, end)) {
    job.fault[0] = 1;
    return;
  }
  for (let ofType = first; first < end; ) {
    if (first === ofType) ofType = endOfRun(types, first, end);
    const stop = endOfRun(pending, first, ofType);
    const size = job.corners[types[first] * CORNER_ROW];
    if (size > 0 && !riseBy(offsets, first, stop, size)) {
      job.fault[0] = 1;
    } else if (pending[first] > 0 && size === 4 && job.components === 3) {
      addVectorTetrahedra(
        connectivity,
        offsets[first],
        offsets[stop],
        xyz,
        values,
        flattest,
        gradients,
        uses,
      );
      pending.fill(0, first, stop);
    } else if (pending[first] > 0 && (size === 0 || addSolids<P, V, G>(job, first, stop))) {
      job.isLeft[0] = 1;
    }
    first = stop;
  }
}

export interface SumsJob<G extends Floats> {
  readonly gradients: G;
  /** How many numbers each point has. */
  readonly width: i32;
  readonly uses: Readonly<Int32Array>;
  readonly points: i32;
}

export function clearSums<G extends Floats>(job: SumsJob<G>, chunk: i32): void {
  const first = chunk * CHUNK_POINTS;
  job.gradients.fill(0, first * job.width, Math.min(job.points, first + CHUNK_POINTS) * job.width);
}

export function divideSums<G extends Floats>(job: SumsJob<G>, chunk: i32): void {
  const { gradients, width, uses } = job;
  const end = Math.min(job.points, (chunk + 1) * CHUNK_POINTS);
  for (let point = chunk * CHUNK_POINTS; point < end; point++) {
    const count: f64 = Math.max(1, uses[point]);
    for (let at = point * width; at < (point + 1) * width; at++) gradients[at] = gradients[at] / count;
  }
}
