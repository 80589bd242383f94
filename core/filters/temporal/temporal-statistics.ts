import { defineAccumulator } from "../../temporal/accumulator.ts";
import { namesIn } from "./statistics/fields.ts";
import { resultOf } from "./statistics/figures.ts";
import { resumeTally } from "./statistics/resume.ts";
import { checkSettings, STATISTICS } from "./statistics/settings.ts";
import { addStep, type Tally } from "./statistics/tally.ts";

/**
 * The average, minimum, maximum and standard deviation over time of every point array, cell array or column, for each
 * component. The sums are doubles, and stay exact to rounding over millions of samples. A `NaN` makes all figures of its
 * point `NaN`. The average of integers is not cut back to an integer, as it is in ParaView. Field arrays are left out,
 * and "NumberOfSamples" and "SampledTimes" say what the result covers. The grid must stay as it is, but a restart may
 * divide it among the ranks in another way.
 */
export const TemporalStatistics = defineAccumulator({
  name: "TemporalStatistics",
  memory: "attributes",
  produces: "same",
  ports: { input: {} },
  properties: STATISTICS,
  reads: (settings) => namesIn(settings) ?? "all",
  carries: () => [],
  validate: checkSettings,
  sample: (input, tally: Tally | undefined, settings, context) => addStep(tally, input, settings, context),
  result: resultOf,
  resume: resumeTally,
});
