// The properties of TemporalStatistics.
import { refuse } from "../../../diagnostics/problem.ts";
import type { ValuesOf } from "../../../pipeline/property.ts";
import { boolean, choice, integer, list, number, optional, text } from "../../../pipeline/property-types.ts";
import type { SCHEDULE } from "../../../pipeline/schedule.ts";

export const STATISTICS = {
  /** The point arrays, cell arrays or columns to sample. By default, all that hold numbers. */
  arrays: optional(list(text())),
  /** Gives "NAME_average". */
  computeAverage: boolean(true),
  /** Gives "NAME_minimum". */
  computeMinimum: boolean(true),
  /** Gives "NAME_maximum". */
  computeMaximum: boolean(true),
  /** Gives "NAME_stddev", of the population: the root mean square of the fluctuations. */
  computeStandardDeviation: boolean(true),
  /** Gives "NAME_time_of_minimum": when each component first had its least value. */
  computeTimeOfMinimum: boolean(false),
  /** Gives "NAME_time_of_maximum": when each component first had its greatest value. */
  computeTimeOfMaximum: boolean(false),
  /**
   * The mean products of fluctuations. A vector's name, as in `["U"]`, gives its Reynolds stresses "U_covariance" in the
   * order XX, YY, ZZ, XY, YZ, XZ. A pair, as in `[["U", "T"]]`, gives "U_T_covariance", with each component of the first
   * against each of the second.
   */
  covariances: list(list(text()), []),
  /** Whether samples weigh alike, or each by the time since the one before. The very first then has no weight. */
  weighting: choice(["Steps", "Time"]),
  /** Covers only so many steps, counted from `startStep`. An output of that `frequency` gets each whole window. */
  windowSteps: optional(integer(undefined, { min: 1 })),
  /** Covers only so much time, counted from `startTime`. An output of that `timeInterval` gets each whole window. */
  windowTime: optional(number(undefined, { min: Number.MIN_VALUE })),
  /** The window slides in this many parts, each of which takes the memory of a whole. With 1, it starts anew. */
  windowParts: integer(1, { min: 1, max: 1000 }),
  /** Adds each sample at once. That takes a third less memory with the feature Fast, and about twice the time. */
  saveMemory: boolean(false),
  /** Lets the points move, and follows each of them. The result lies on those of the last sample. */
  movingPoints: boolean(false),
};

export type Settings = ValuesOf<typeof STATISTICS> & Partial<ValuesOf<typeof SCHEDULE>>;

export function checkSettings(settings: Settings): void {
  const { covariances, weighting, when, windowSteps, windowTime, windowParts } = settings;
  if (covariances.some(({ length }) => length < 1 || length > 2))
    refuse(
      'Each of "covariances" takes one name or two',
      'Write ["U"] for a vector with itself, or [["U", "T"]] for a pair',
    );
  if (weighting === "Time" && when) {
    refuse(
      'Samples that "when" picks cannot weigh by time, since the gaps between them would count too',
      'Remove "when", or set "weighting" to "Steps"',
    );
  }
  if (windowSteps && windowTime) refuse('There is both "windowSteps" and "windowTime"', "Remove one");
  if (windowParts > 1 && !windowSteps && !windowTime)
    refuse('There is "windowParts" but no window', 'Add "windowSteps" or "windowTime"');
  if (windowSteps && windowSteps % windowParts !== 0)
    refuse(
      `A window of ${windowSteps} steps has no ${windowParts} equal parts`,
      'Make "windowParts" divide "windowSteps"',
    );
}
