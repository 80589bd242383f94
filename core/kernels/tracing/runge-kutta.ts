/** An explicit Runge-Kutta method, as Butcher's tableau. */
export interface Method {
  /** Row `s` weighs the slopes so far to reach stage `s + 1`. The last row reaches the end of the step. */
  readonly rows: readonly (readonly number[])[];
  /** Weighs the slopes to estimate the step's error, if the method can. */
  readonly errors?: readonly number[];
}

// Cash and Karp, "A variable order Runge-Kutta method for initial value problems with rapidly varying
// right-hand sides" (1990).
const FIFTH_ORDER = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771];
const FOURTH_ORDER = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4];

export const METHODS: Readonly<Record<`Runge-Kutta ${"2" | "4" | "4-5"}`, Method>> = {
  "Runge-Kutta 2": { rows: [[1 / 2], [0, 1]] },
  "Runge-Kutta 4": { rows: [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]] },
  "Runge-Kutta 4-5": {
    rows: [
      [1 / 5],
      [3 / 40, 9 / 40],
      [3 / 10, -9 / 10, 6 / 5],
      [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
      [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
      FIFTH_ORDER,
    ],
    errors: FIFTH_ORDER.map((weight, stage) => weight - FOURTH_ORDER[stage]),
  },
};

/** A slope is the change of x, y, z and time along a path. */
export const SLOPE = 4;

/** Sets `change` to a weighted sum of the slopes, over the length of a step. */
export function weighSlopes(
  { slopes, step }: { readonly slopes: Float64Array; readonly step: number },
  weights: readonly number[],
  change: Float64Array,
): void {
  for (let entry = 0; entry < SLOPE; entry++) {
    let sum = 0;
    for (let stage = 0; stage < weights.length; stage++)
      sum += weights[stage] * slopes[SLOPE * stage + entry];
    change[entry] = step * sum;
  }
}
