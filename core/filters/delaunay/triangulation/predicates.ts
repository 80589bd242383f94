// Exact signs of determinants (Shewchuk, 1997), of points given by their ids.
import { insphere, orient2d, orient3d } from "robust-predicates";

/** Positive if `a`, `b` and `c` go counter-clockwise when seen from `d`, and zero if all four lie in a plane. */
export function orientation(xyz: Float64Array, a: number, b: number, c: number, d: number): number {
  // biome-ignore format: one point to a line
  return -orient3d(
    xyz[3 * a], xyz[3 * a + 1], xyz[3 * a + 2],
    xyz[3 * b], xyz[3 * b + 1], xyz[3 * b + 2],
    xyz[3 * c], xyz[3 * c + 1], xyz[3 * c + 2],
    xyz[3 * d], xyz[3 * d + 1], xyz[3 * d + 2],
  );
}

/** Whether `e` lies strictly inside the sphere through four points of positive orientation. */
export function isInSphere(
  xyz: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
): boolean {
  // biome-ignore format: one point to a line
  return 0 < insphere(
    xyz[3 * a], xyz[3 * a + 1], xyz[3 * a + 2],
    xyz[3 * b], xyz[3 * b + 1], xyz[3 * b + 2],
    xyz[3 * c], xyz[3 * c + 1], xyz[3 * c + 2],
    xyz[3 * d], xyz[3 * d + 1], xyz[3 * d + 2],
    xyz[3 * e], xyz[3 * e + 1], xyz[3 * e + 2],
  );
}

export function areCollinear(xyz: Float64Array, a: number, b: number, c: number): boolean {
  return [0, 1, 2].every((u) => {
    const v = (u + 1) % 3;
    return (
      orient2d(
        xyz[3 * a + u],
        xyz[3 * a + v],
        xyz[3 * b + u],
        xyz[3 * b + v],
        xyz[3 * c + u],
        xyz[3 * c + v],
      ) === 0
    );
  });
}
