import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/**
 * The function of a plane with the normal `(a, b, c)` through `(ox, oy, oz)`. Planes have a loop of their own, which
 * stays quick however many kinds of shape a process has seen.
 * @range
 */
export function planeValues<V extends Floats>(
  a: f64,
  b: f64,
  c: f64,
  ox: f64,
  oy: f64,
  oz: f64,
  points: Readonly<V>,
  values: Float64Array,
  start: i32,
  end: i32,
): void {
  for (let point = start, at = 3 * start; point < end; point++, at += 3)
    values[point] = a * (points[at] - ox) + b * (points[at + 1] - oy) + c * (points[at + 2] - oz);
}
