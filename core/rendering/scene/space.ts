// Vectors and boxes as values, for what is worked out once a picture.
import { perAxis } from "../../data/counts.ts";
import type { Bounds, Vector3 } from "../../data/dataset.ts";

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** `from + factor * along` */
export function moved(from: Vector3, along: Vector3, factor: number): Vector3 {
  return perAxis((axis) => from[axis] + factor * along[axis]);
}

export const difference = (a: Vector3, b: Vector3): Vector3 => moved(a, b, -1);
export const scaled = (vector: Vector3, factor: number): Vector3 => moved([0, 0, 0], vector, factor);
export const unit = (vector: Vector3): Vector3 => scaled(vector, 1 / Math.hypot(...vector));
export const areParallel = (a: Vector3, b: Vector3): boolean => Math.hypot(...cross(unit(a), unit(b))) < 1e-3;

export const NO_BOUNDS: Bounds = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];

export const holdsAnything = (bounds: Bounds): boolean => bounds[0] <= bounds[1];

export function joinBounds(a: Bounds, b: Bounds): Bounds {
  return a.map((bound, at) => (at % 2 ? Math.max : Math.min)(bound, b[at])) as Bounds;
}

export const sidesOf = (bounds: Bounds): Vector3 =>
  perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
export const middleOf = (bounds: Bounds): Vector3 =>
  perAxis((axis) => (bounds[2 * axis] + bounds[2 * axis + 1]) / 2);
export const diagonalOf = (bounds: Bounds): number => Math.hypot(...sidesOf(bounds));

export function cornersOf(bounds: readonly number[]): Vector3[] {
  return Array.from({ length: 8 }, (_, corner) =>
    perAxis((axis) => bounds[2 * axis + ((corner >> axis) & 1)]),
  );
}

/** A box that a camera can be fitted to: one around a lone point, or around the origin if there is none. */
export function withSize(bounds: Bounds): Bounds {
  if (bounds[0] > bounds[1]) return [-1, 1, -1, 1, -1, 1];
  return diagonalOf(bounds) > 0 ? bounds : (bounds.map((bound, at) => bound + (at % 2 ? 1 : -1)) as Bounds);
}
