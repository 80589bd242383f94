import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";

/**
 * Whether the point `w` lies on the side from which the points `o`, `u` and `v` go counter-clockwise.
 * @inline
 */
export function isLeftHanded<V extends Floats>(points: Readonly<V>, o: i32, u: i32, v: i32, w: i32): boolean {
  const x = points[3 * o];
  const y = points[3 * o + 1];
  const z = points[3 * o + 2];
  const ux = points[3 * u] - x;
  const uy = points[3 * u + 1] - y;
  const uz = points[3 * u + 2] - z;
  const vx = points[3 * v] - x;
  const vy = points[3 * v + 1] - y;
  const vz = points[3 * v + 2] - z;
  return (
    (uy * vz - uz * vy) * (points[3 * w] - x) +
      (uz * vx - ux * vz) * (points[3 * w + 1] - y) +
      (ux * vy - uy * vx) * (points[3 * w + 2] - z) >
    0
  );
}
