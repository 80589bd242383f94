import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";

/**
 * Widens 12 least values in `found` from `to` on, and the 12 greatest after them, by each 12 values from `start` to
 * before `end`. So many are whole points and whole vectors. `NaN` widens nothing. lane-extremes.as.ts does it by SIMD.
 */
export function widenLanes<V extends Floats>(
  values: Readonly<V>,
  start: i32,
  end: i32,
  found: V,
  to: i32,
): void {
  for (let at = start; at < end; at++) {
    const lane = to + ((at - start) % 12);
    if (values[at] < found[lane]) found[lane] = values[at];
    if (values[at] > found[lane + 12]) found[lane + 12] = values[at];
  }
}
