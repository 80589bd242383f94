// At a corner of a linear solid where three edges meet, the gradient follows from those edges alone.
import type { Floats } from "../../data/array.ts";
import { areSound } from "../cells/sound-cells.kernel.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** A row of `corners` has the type's number of points, how many corners have three edges, and those edges' far ends. */
export const CORNER_ROW = 32;
export const CHUNK_POINTS = 4096;

export interface CornerJob<P extends Floats, V extends Floats, G extends Floats> {
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly types: Readonly<Uint8Array>;
  readonly cells: i32;
  readonly points: i32;
  readonly length: i32;
  readonly fault: Int32Array;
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

/** @inline */
function addTo<G extends Floats>(gradients: G, to: i32, x: f64, y: f64, z: f64): void {
  gradients[to] += x;
  gradients[to + 1] += y;
  gradients[to + 2] += z;
}

/**
 * Adds the gradient at `p` to that point, and in a tetrahedron to `a`, `b` and `c` too. False if the edges to those lie
 * in a plane.
 * @inline
 */
function addCorner<P extends Floats, V extends Floats, G extends Floats>(
  xyz: Readonly<P>,
  values: Readonly<V>,
  components: i32,
  gradients: G,
  flattest: f64,
  isTetrahedron: boolean,
  p: i32,
  a: i32,
  b: i32,
  c: i32,
): boolean {
  const px = xyz[3 * p];
  const py = xyz[3 * p + 1];
  const pz = xyz[3 * p + 2];
  const ux = xyz[3 * a] - px;
  const uy = xyz[3 * a + 1] - py;
  const uz = xyz[3 * a + 2] - pz;
  const vx = xyz[3 * b] - px;
  const vy = xyz[3 * b + 1] - py;
  const vz = xyz[3 * b + 2] - pz;
  const wx = xyz[3 * c] - px;
  const wy = xyz[3 * c + 1] - py;
  const wz = xyz[3 * c + 2] - pz;
  const squares =
    (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz) * (wx * wx + wy * wy + wz * wz);
  const vwx = vy * wz - vz * wy;
  const vwy = vz * wx - vx * wz;
  const vwz = vx * wy - vy * wx;
  const volume = ux * vwx + uy * vwy + uz * vwz;
  if (!(volume * volume > flattest * squares)) return false;
  const scale = 1 / volume;
  const wux = wy * uz - wz * uy;
  const wuy = wz * ux - wx * uz;
  const wuz = wx * uy - wy * ux;
  const uvx = uy * vz - uz * vy;
  const uvy = uz * vx - ux * vz;
  const uvz = ux * vy - uy * vx;
  for (let component = 0; component < components; component++) {
    const atP = p * components + component;
    const atA = a * components + component;
    const atB = b * components + component;
    const atC = c * components + component;
    const base = values[atP];
    const u = (values[atA] - base) * scale;
    const v = (values[atB] - base) * scale;
    const w = (values[atC] - base) * scale;
    const x = u * vwx + v * wux + w * uvx;
    const y = u * vwy + v * wuy + w * uvy;
    const z = u * vwz + v * wuz + w * uvz;
    addTo(gradients, 3 * atP, x, y, z);
    if (!isTetrahedron) continue;
    addTo(gradients, 3 * atA, x, y, z);
    addTo(gradients, 3 * atB, x, y, z);
    addTo(gradients, 3 * atC, x, y, z);
  }
  return true;
}

/** Adds what it can of the cells that are pending. */
export function addCorners<P extends Floats, V extends Floats, G extends Floats>(
  job: CornerJob<P, V, G>,
  chunk: i32,
): void {
  const { offsets, connectivity: ids, types, corners, flattest, xyz, values, components } = job;
  const { gradients, uses, pending, fault } = job;
  const first = job.round[chunk] * job.chunkCells;
  const end = Math.min(job.cells, first + job.chunkCells);
  if (!areSound(offsets, ids, job.length, job.points, first, end)) {
    fault[0] = 1;
    return;
  }
  let isLeft = false;
  for (let cell = first; cell < end; cell++) {
    const row = types[cell] * CORNER_ROW;
    const size = corners[row];
    const start = offsets[cell];
    if (pending[cell] === 0) continue;
    if (size === 0) {
      isLeft = true;
    } else if (offsets[cell + 1] - start !== size) {
      fault[0] = 1;
    } else if (size === 4) {
      const p = ids[start];
      const a = ids[start + 1];
      const b = ids[start + 2];
      const c = ids[start + 3];
      pending[cell] = 0;
      if (!addCorner(xyz, values, components, gradients, flattest, true, p, a, b, c)) continue;
      uses[p]++;
      uses[a]++;
      uses[b]++;
      uses[c]++;
    } else {
      let node = 0;
      for (const count = corners[row + 1]; node < count; node++) {
        const p = ids[start + node];
        const a = ids[start + corners[row + 3 * node + 2]];
        const b = ids[start + corners[row + 3 * node + 3]];
        const c = ids[start + corners[row + 3 * node + 4]];
        if (!addCorner(xyz, values, components, gradients, flattest, false, p, a, b, c)) break;
        uses[p]++;
      }
      pending[cell] = node === size ? 0 : node + 1;
      if (node < size) isLeft = true;
    }
  }
  if (isLeft) job.isLeft[0] = 1;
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
