// The method is table-driven (Tang, 1991): sin(a + r) from the sine and cosine of a tabled angle a, and short
// series in the small remainder r. The step is split in three, so that r is accurate (Cody and Waite, 1980).
import type { i32 } from "../chunks/numbers.ts";
import { CONSTANTS_AT, QUARTER_TURN, STEPS } from "./sine-table.kernel.ts";

/**
 * The sine of each angle, or its cosine with a `phase` of `QUARTER_TURN`. An angle that is too large is only copied,
 * and then this gives false. sines.as.ts does the same by SIMD, and `length` must be even for that.
 */
export function tabledSines(
  length: i32,
  target: Float64Array,
  angles: Readonly<Float64Array>,
  phase: i32,
  table: Readonly<Float64Array>,
): boolean {
  const perRadian = table[CONSTANTS_AT];
  const high = table[CONSTANTS_AT + 1];
  const middle = table[CONSTANTS_AT + 2];
  const low = table[CONSTANTS_AT + 3];
  const largest = table[CONSTANTS_AT + 8];
  const rounder = table[CONSTANTS_AT + 9];
  // A bundler turns the module's constants into variables, which the loop would load and check each time.
  const mask = (STEPS - 1) | 0;
  const quarter = QUARTER_TURN | 0;
  let isWhole = true;
  for (let at = 0; at < length; at++) {
    const angle = angles[at];
    if (Math.abs(angle) >= largest) {
      target[at] = angle;
      isWhole = false;
      continue;
    }
    const steps = angle * perRadian + rounder - rounder;
    const r = angle - steps * high - steps * middle - steps * low;
    const square = r * r;
    const entry = ((steps | 0) + phase) & mask;
    const sine = table[entry];
    const sineOfRest = r + r * square * (square * (1 / 120) - 1 / 6);
    const cosineOfRestLessOne = square * (square * (1 / 24) - 0.5);
    target[at] = sine + (sine * cosineOfRestLessOne + table[entry + quarter] * sineOfRest);
  }
  return isWhole;
}
