// The loops of gradient-normals.ts that treat each point alone.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { quotient } from "../../kernels/cut/bits.kernel.ts";
import { prefetch } from "../../kernels/cut/crossings.kernel.ts";
import { between } from "../../kernels/cut/lattice.kernel.ts";

/**
 * The central difference at a point that is on plane `index` of an axis.
 * @inline
 */
function slope<V extends Floats>(
  values: Readonly<V>,
  point: i32,
  stride: i32,
  index: i32,
  planes: i32,
  spans: Readonly<Float64Array>,
): f64 {
  const ahead = index + 1 < planes ? stride : 0;
  const back = index > 0 ? stride : 0;
  return (values[point + ahead] - values[point - back]) * spans[index];
}

/**
 * `xs`, `ys` and `zs` have, for each plane, one over the distance between its neighbours.
 * @range
 */
export function edgeGradients<V extends Floats>(
  values: Readonly<V>,
  xs: Readonly<Float64Array>,
  ys: Readonly<Float64Array>,
  zs: Readonly<Float64Array>,
  nx: i32,
  ny: i32,
  nz: i32,
  direction: Readonly<Float64Array>,
  ends: Readonly<Int32Array>,
  along: Readonly<Float64Array>,
  target: Float32Array,
  start: i32,
  end: i32,
): void {
  const layer = nx * ny;
  target[3 * start] = prefetch(
    values,
    ends[2 * start + 1] + layer,
    Math.min(ends[2 * end - 1] + layer, layer * nz),
  );
  for (let point = start; point < end; point++) {
    const low = ends[2 * point];
    const high = ends[2 * point + 1];
    const row = quotient(high, nx);
    const k = quotient(row, ny);
    const j = row - k * ny;
    const i = high - row * nx;
    const dk = Number(high - low >= layer);
    const dj = Number(high - low >= nx) - dk;
    const di = Number(high > low) - dj - dk;
    const t = along[point];
    const u = between(slope(values, low, 1, i - di, nx, xs), slope(values, high, 1, i, nx, xs), t);
    const v = between(slope(values, low, nx, j - dj, ny, ys), slope(values, high, nx, j, ny, ys), t);
    const w = between(slope(values, low, layer, k - dk, nz, zs), slope(values, high, layer, k, nz, zs), t);
    for (let axis = 0; axis < 3; axis++)
      target[3 * point + axis] =
        direction[3 * axis] * u + direction[3 * axis + 1] * v + direction[3 * axis + 2] * w;
  }
}
