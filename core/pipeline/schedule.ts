import { refuse } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Upstream } from "./declaration.ts";
import { checkUpstream } from "./node.ts";
import type { Property, ValuesOf } from "./property.ts";
import { boolean, integer, number, optional, text } from "./property-types.ts";

const upstream: Property<Upstream, Upstream> = { type: "input", parse: checkUpstream };

/** The properties that say when a writer or an accumulator runs: when all of them allow it. */
export const TIMING = {
  /** Writes on every so many steps, counted from `startStep`. */
  frequency: integer(1, { min: 1 }),
  /** Writes on the first step in each span of this much simulation time, counted from `startTime`. */
  timeInterval: optional(number(undefined, { min: Number.MIN_VALUE })),
  /** The first step that may be written. */
  startStep: optional(integer()),
  /** The last step that may be written. */
  endStep: optional(integer()),
  /** The earliest time that may be written. */
  startTime: optional(number()),
  /** The latest time that may be written. */
  endTime: optional(number()),
  /** A condition on the data, such as `max(pressure) > 1e5`. It needs the feature Conditions. */
  when: optional(text()),
  /** The node or input that `when` looks at. By default, the simulation's inputs that this output comes from. */
  whenInput: optional(upstream),
};

/** The properties that every output has. Forced output overrides its timing. */
export const SCHEDULE = {
  ...TIMING,
  /** Heeds `when` on a forced step too, so that it records no event that did not happen. */
  keepWhen: boolean(false),
  /** It may be skipped to keep within the processor's `maxOverhead`. It needs the feature Costs. */
  optional: boolean(false),
};

function checkOrder(measure: "Step" | "Time", start = -Infinity, end = Infinity): void {
  if (start <= end) return;
  onlyFor({ endStep: true, endTime: true });
  refuse(
    `This output ends before it starts: "start${measure}" is ${start}, and "end${measure}" is ${end}`,
    "Correct its start or its end",
  );
}

export function checkSchedule({
  startStep,
  endStep,
  startTime,
  endTime,
  when,
  whenInput,
}: ValuesOf<typeof TIMING>): void {
  checkOrder("Step", startStep, endStep);
  checkOrder("Time", startTime, endTime);
  if (whenInput && !when) {
    onlyFor({ whenInput: true });
    refuse('This output has "whenInput" but no "when"', 'Add the condition as "when", or remove "whenInput"');
  }
}
