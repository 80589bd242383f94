import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/**
 * Writes three differences for each of the values from `start` to before `end`, whose neighbours lie so far before and
 * after them. `scalesX` has an entry for each value from `row` on. central.as.ts does the same by SIMD.
 */
export function differenceRun<V extends Floats, G extends Floats>(
  values: Readonly<V>,
  row: i32,
  start: i32,
  end: i32,
  west: i32,
  east: i32,
  south: i32,
  north: i32,
  below: i32,
  above: i32,
  scalesX: Readonly<Float64Array>,
  scaleY: f64,
  scaleZ: f64,
  gradients: G,
  first: i32,
): void {
  for (let at = start, to = first + 3 * (start - row); at < end; at++, to += 3) {
    gradients[to] = (values[at + east] - values[at - west]) * scalesX[at - row];
    gradients[to + 1] = (values[at + north] - values[at - south]) * scaleY;
    gradients[to + 2] = (values[at + above] - values[at - below]) * scaleZ;
  }
}
