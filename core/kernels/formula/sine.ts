// Sines of a whole block, several times as fast as `Math.sin`, which the engine cannot inline. They are right to
// 4 units in the last place, or to 1e-25.
import { CONSTANTS_AT, LARGEST_ANGLE, QUARTER_TURN, ROUNDER, STEPS } from "./sine-table.kernel.ts";
import { tabledSines } from "./sines.kernel.ts";

const STEP = (2 * Math.PI) / STEPS;
const STEP_HIGH = Math.fround(STEP);
/** The sine of `Math.PI` is what that number lacks of pi. */
const STEP_LOW = (2 * Math.sin(Math.PI)) / STEPS;

/** Made from the first quadrant, so that its zeros and ones are exact. */
function sineOfStep(step: number): number {
  const folded = QUARTER_TURN - Math.abs((step % (STEPS / 2)) - QUARTER_TURN);
  return Math.sin(folded * STEP) * (step & (STEPS / 2) ? -1 : 1);
}

export const SINE_TABLE = Float64Array.of(
  ...Array.from({ length: CONSTANTS_AT }, (_, step) => sineOfStep(step)),
  1 / STEP,
  STEP_HIGH,
  STEP - STEP_HIGH,
  STEP_LOW,
  ...[120, 6, 24, 2].map((factorial) => 1 / factorial),
  LARGEST_ANGLE,
  ROUNDER,
);

function finishLarge(length: number, out: Float64Array, compute: (angle: number) => number): void {
  for (let at = 0; at < length; at++) if (Math.abs(out[at]) >= LARGEST_ANGLE) out[at] = compute(out[at]);
}

export function sine(length: number, out: Float64Array, angles: Float64Array): void {
  if (!tabledSines(length, out, angles, 0, SINE_TABLE)) finishLarge(length, out, Math.sin);
}

export function cosine(length: number, out: Float64Array, angles: Float64Array): void {
  if (!tabledSines(length, out, angles, QUARTER_TURN, SINE_TABLE)) finishLarge(length, out, Math.cos);
}
