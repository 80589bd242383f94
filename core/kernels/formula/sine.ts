// Sines of a whole block, several times as fast as `Math.sin`, which the engine cannot inline.
// The method is table-driven (Tang, 1991): sin(a + r) from the sine and cosine of a tabled angle a, and short
// series in the small remainder r. The step is split in three, so that r is accurate (Cody and Waite, 1980).

const STEPS = 1024;
export const QUARTER_TURN = STEPS / 4;
const STEP = (2 * Math.PI) / STEPS;
const STEP_HIGH = Math.fround(STEP);
const STEP_MIDDLE = STEP - STEP_HIGH;
/** The sine of `Math.PI` is what that number lacks of pi. */
const STEP_LOW = (2 * Math.sin(Math.PI)) / STEPS;
/** Below this angle, a count of steps times `STEP_HIGH` or `STEP_MIDDLE` is exact. */
const LARGEST_ANGLE = 1e5;
/** Adding this and taking it away rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** Made from the first quadrant, so that its zeros and ones are exact. */
const SINES = Float64Array.from({ length: STEPS + QUARTER_TURN }, (_, step) => {
  const folded = QUARTER_TURN - Math.abs((step % (STEPS / 2)) - QUARTER_TURN);
  return Math.sin(folded * STEP) * (step & (STEPS / 2) ? -1 : 1);
});

/** The sine of each angle, or its cosine with a `phase` of `QUARTER_TURN`: to 4 units in the last place, or to 1e-25. */
export function sines(target: Float64Array, angles: Float64Array, phase: number): void {
  // A bundler turns the module's constants into variables, which the loop would load and check each time.
  const table = SINES;
  const high = +STEP_HIGH;
  const middle = +STEP_MIDDLE;
  const low = +STEP_LOW;
  const perRadian = 1 / STEP;
  const rounder = +ROUNDER;
  const largest = +LARGEST_ANGLE;
  const mask = (STEPS - 1) | 0;
  const quarter = QUARTER_TURN | 0;
  for (let at = 0; at < target.length; at++) {
    const angle = angles[at];
    if (!(Math.abs(angle) < largest)) {
      target[at] = phase ? Math.cos(angle) : Math.sin(angle);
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
}
