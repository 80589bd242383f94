import type { i32 } from "../chunks/numbers.ts";

export const CHUNK_POINTS = 8192;

/** See `Lattice`. */
export interface LatticePointsJob {
  readonly xs: Readonly<Float64Array>;
  readonly ys: Readonly<Float64Array>;
  readonly zs: Readonly<Float64Array>;
  readonly nx: i32;
  readonly ny: i32;
  /** The direction, row after row, and then the origin. */
  readonly frame: Readonly<Float64Array>;
  readonly ids: Readonly<Int32Array>;
  readonly count: i32;
  readonly points: Float64Array;
}

export function placeLatticePoints(job: LatticePointsJob, chunk: i32): void {
  const { xs, ys, zs, nx, ny, frame, ids, points } = job;
  const alongX = frame[0];
  const alongY = frame[3];
  const alongZ = frame[6];
  const originX = frame[9];
  const originY = frame[10];
  const originZ = frame[11];
  const end = Math.min(job.count, (chunk + 1) * CHUNK_POINTS);
  for (let at = chunk * CHUNK_POINTS; at < end; ) {
    const row = (ids[at] / nx) | 0;
    const y = ys[row % ny];
    const z = zs[(row / ny) | 0];
    const rowX = frame[1] * y + frame[2] * z;
    const rowY = frame[4] * y + frame[5] * z;
    const rowZ = frame[7] * y + frame[8] * z;
    const first = row * nx;
    do {
      const x = xs[ids[at] - first];
      points[3 * at] = originX + alongX * x + rowX;
      points[3 * at + 1] = originY + alongY * x + rowY;
      points[3 * at + 2] = originZ + alongZ * x + rowZ;
      at++;
    } while (at < end && ids[at] >= first && ids[at] < first + nx);
  }
}
