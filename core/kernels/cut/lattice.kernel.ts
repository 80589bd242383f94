// Planes through an image or a rectilinear grid, and points on its edges.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";
import { quotient } from "./bits.kernel.ts";
import { crossing } from "./crossings.kernel.ts";

/** @inline */
export function between(from: f64, to: f64, along: f64): f64 {
  return from + along * (to - from);
}

/**
 * `frame` is the direction's nine numbers, and then the origin's three. The ends of an edge lie a layer, a row, one
 * point or nothing apart, so the indices of the upper one give those of the lower.
 * @range
 */
export function placePoints<V extends Floats>(
  xs: Readonly<Float64Array>,
  ys: Readonly<Float64Array>,
  zs: Readonly<Float64Array>,
  nx: i32,
  ny: i32,
  frame: Readonly<Float64Array>,
  ends: Readonly<Int32Array>,
  along: Readonly<Float64Array>,
  target: V,
  start: i32,
  end: i32,
): void {
  for (let point = start; point < end; point++) {
    const high = ends[2 * point + 1];
    const stride = high - ends[2 * point];
    const row = quotient(high, nx);
    const k = quotient(row, ny);
    const j = row - k * ny;
    const i = high - row * nx;
    const dk = Number(stride >= nx * ny);
    const dj = Number(stride >= nx) - dk;
    const t = along[point];
    const x = between(xs[i - Number(stride > 0) + dj + dk], xs[i], t);
    const y = between(ys[j - dj], ys[j], t);
    const z = between(zs[k - dk], zs[k], t);
    const to = 3 * point;
    target[to] = frame[9] + frame[0] * x + (frame[1] * y + frame[2] * z);
    target[to + 1] = frame[10] + frame[3] * x + (frame[4] * y + frame[5] * z);
    target[to + 2] = frame[11] + frame[6] * x + (frame[7] * y + frame[8] * z);
  }
}

/**
 * A plane's function at point `i` of a row is `bases[row] + xs[i]`. This finds those bases, and the first point of each
 * row that is past a threshold. That is near the one of the row before, so the search starts there.
 * @range
 */
export function findTurns(
  xs: Readonly<Float64Array>,
  ys: Readonly<Float64Array>,
  zs: Readonly<Float64Array>,
  nx: i32,
  ny: i32,
  base: f64,
  threshold: f64,
  rising: boolean,
  bases: Float64Array,
  turns: Int32Array,
  start: i32,
  end: i32,
): void {
  for (let row = start, turn = 0; row < end; row++) {
    const k = quotient(row, ny);
    const own = base + ys[row - k * ny] + zs[k];
    while (turn > 0 && own + xs[turn - 1] >= threshold === rising) turn--;
    while (turn < nx && own + xs[turn] >= threshold !== rising) turn++;
    bases[row] = own;
    turns[row] = turn;
  }
}

/** @inline */
function valueAt(bases: Readonly<Float64Array>, xs: Readonly<Float64Array>, nx: i32, point: i32): f64 {
  const row = quotient(point, nx);
  return bases[row] + xs[point - row * nx];
}

/** @range */
export function locatePlane(
  bases: Readonly<Float64Array>,
  xs: Readonly<Float64Array>,
  nx: i32,
  level: f64,
  tolerance: f64,
  ends: Readonly<Int32Array>,
  along: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let point = start; point < end; point++) {
    const from = valueAt(bases, xs, nx, ends[2 * point]);
    along[point] = crossing(from - level, valueAt(bases, xs, nx, ends[2 * point + 1]) - level, tolerance);
  }
}
