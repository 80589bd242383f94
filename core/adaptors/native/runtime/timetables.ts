// The steps that the library must ask about. It skips all others by itself.
import type { Agenda } from "../../../coprocessing/live-types.ts";
import type { PipelineNode } from "../../../pipeline/declaration.ts";
import type { Moment } from "../../../pipeline/execute.ts";
import { scheduleOf } from "../../../pipeline/timetable.ts";

/** Frequency, origin, first and last step, first and last time. The library asks about no step outside them all. */
export type Timetable = readonly [number, number, number, number, number, number];

export const EVERY_STEP: Timetable = [1, 0, -Infinity, Infinity, -Infinity, Infinity];
/** More than the processor allows for rounding, so that it has the last word. */
export const TIME_MARGIN = 1e-6;

export function timetableOf(writer: PipelineNode): Timetable {
  const { frequency, startStep, endStep, startTime = -Infinity, endTime = Infinity } = scheduleOf(writer);
  const steps = [frequency, startStep ?? 0];
  const times = [startTime - TIME_MARGIN * Math.abs(startTime), endTime + TIME_MARGIN * Math.abs(endTime)];
  if (!steps.every(Number.isSafeInteger)) return EVERY_STEP;
  return [steps[0], steps[1], startStep ?? -Infinity, endStep ?? Infinity, times[0], times[1]];
}

/** When one writer may be due. */
export interface WriterTimetable {
  readonly timetables: readonly Timetable[];
  /** Notes that a step is run. */
  serve?(moment: Moment): void;
}

/** With Live, pipelines change, and the ranks' meetings and the breakpoints count too. */
export function timetablesOf({ quietSteps, quietUntil, writers, hasScript }: Agenda): Timetable[] {
  if (hasScript) return [EVERY_STEP];
  return [
    [1, 0, -Infinity, quietSteps[0], -Infinity, Infinity],
    [1, 0, quietSteps[1], Infinity, -Infinity, Infinity],
    [1, 0, -Infinity, Infinity, quietUntil, Infinity],
    ...writers.map(timetableOf),
  ];
}
