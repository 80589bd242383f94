// What the positions of its points make of a cell of a fixed shape. No file says which way round its solids are numbered.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** Convex, or nearly so, and numbered as its shape is. */
export const PLAIN = 0;
/** Convex, or nearly so, and a mirror image of its shape: its faces are wound towards its inside. */
export const MIRRORED = 1;
/** Concave, or of no fixed shape, so that no table of cases holds for it. */
export const IRREGULAR = 2;

/**
 * Each cell type has a row in a table of frames. It starts with where the row's frames end and where its quadrilateral
 * faces, which follow them, end. Each of those is four corners. A frame is a corner and its neighbours in right-handed order.
 */
export const FRAME_ROW = 80;
export const FIRST_FRAME = 2;
/** Where the frames of a hexahedron end. A prism with more has ends that are no quadrilaterals. */
const EIGHT_FRAMES = 34;

/** A corner that is turned by less than this share of the others is straight, but for rounding. */
const STRAIGHT = 1e-4;
/** The squared cosine of the least angle by which the halves of a dart fold over. Less is a warp. */
const FOLDED = 0.5;

/**
 * The triple product of three vectors.
 * @inline
 */
export function triple(ux: f64, uy: f64, uz: f64, vx: f64, vy: f64, vz: f64, wx: f64, wy: f64, wz: f64): f64 {
  return (uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz;
}

/**
 * Six times the volume of a tetrahedron. It is positive if `o`, `u` and `v` go counter-clockwise when seen from `w`.
 * @inline
 */
export function boxVolume<V extends Floats>(points: Readonly<V>, o: i32, u: i32, v: i32, w: i32): f64 {
  const x = points[3 * o];
  const y = points[3 * o + 1];
  const z = points[3 * o + 2];
  return triple(
    points[3 * u] - x,
    points[3 * u + 1] - y,
    points[3 * u + 2] - z,
    points[3 * v] - x,
    points[3 * v + 1] - y,
    points[3 * v + 2] - z,
    points[3 * w] - x,
    points[3 * w + 1] - y,
    points[3 * w + 2] - z,
  );
}

/** Whether the triangles abc and acd lie over each other. */
function foldsOver<V extends Floats>(points: Readonly<V>, a: i32, b: i32, c: i32, d: i32): boolean {
  let agreement: f64 = 0;
  let first: f64 = 0;
  let second: f64 = 0;
  for (let x = 0, y = 2; x < 3; y = x++) {
    const cx = points[3 * c + x] - points[3 * a + x];
    const cy = points[3 * c + y] - points[3 * a + y];
    const abc = (points[3 * b + x] - points[3 * a + x]) * cy - (points[3 * b + y] - points[3 * a + y]) * cx;
    const acd = (points[3 * d + y] - points[3 * a + y]) * cx - (points[3 * d + x] - points[3 * a + x]) * cy;
    agreement += abc * acd;
    first += abc * abc;
    second += acd * acd;
  }
  const isClear = Math.min(first, second) > STRAIGHT * STRAIGHT * Math.max(first, second);
  return agreement < 0 && isClear && agreement * agreement > FOLDED * first * second;
}

/** Whether a quadrilateral is concave. */
export function isDart<V extends Floats>(points: Readonly<V>, a: i32, b: i32, c: i32, d: i32): boolean {
  return foldsOver(points, a, b, c, d) !== foldsOver(points, b, c, d, a);
}

/** Of a cell whose points are `ids` from `start` on. A type without frames or faces is `PLAIN`. */
export function formOf<V extends Floats>(
  points: Readonly<V>,
  ids: Readonly<Int32Array>,
  start: i32,
  frames: Readonly<Uint8Array>,
  type: i32,
): i32 {
  const row = type * FRAME_ROW;
  let sum: f64 = 0;
  let sizes: f64 = 0;
  let at = row + FIRST_FRAME;
  for (const end = row + frames[row]; at < end; at += 4) {
    const o = ids[start + frames[at]];
    const u = ids[start + frames[at + 1]];
    const volume = boxVolume(points, o, u, ids[start + frames[at + 2]], ids[start + frames[at + 3]]);
    sum += volume;
    sizes += Math.abs(volume);
  }
  const form = sum < 0 ? MIRRORED : PLAIN;
  if (sizes > 0 && sizes - Math.abs(sum) < (STRAIGHT / 4) * sizes) return form;
  if (frames[row] > EIGHT_FRAMES) return IRREGULAR;
  for (const end = row + frames[row + 1]; at < end; at += 4) {
    const a = ids[start + frames[at]];
    const b = ids[start + frames[at + 1]];
    if (isDart(points, a, b, ids[start + frames[at + 2]], ids[start + frames[at + 3]])) return IRREGULAR;
  }
  return form;
}
