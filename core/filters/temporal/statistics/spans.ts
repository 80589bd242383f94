// Which samples count, and how much. All ranks hold the same.
import { refuse } from "../../../diagnostics/problem.ts";
import type { Moment } from "../../../pipeline/execute.ts";
import { ROUNDING } from "../../../pipeline/timetable.ts";
import type { Settings } from "./settings.ts";

/** The samples in one part of the window. Without a window there is one part. */
export interface Span {
  /** Its place among all parts of the run. */
  readonly number: number;
  readonly samples: number;
  readonly weight: number;
  readonly firstTime: number;
  readonly lastTime: number;
}

/** What a sample does to the spans. */
export interface Turn {
  /** The spans with the sample, which is in the last. */
  readonly spans: readonly Span[];
  /** How many of the oldest have left the window. */
  readonly expired: number;
  readonly weight: number;
  /** The weight of the samples before it in its span. */
  readonly before: number;
}

/**
 * A part ends with the sample on which an output of its length is due. By steps, that is its last step. By time, it is
 * the first step at or after its end, so the sample before this one tells.
 */
function partOf({ step, time }: Moment, last: Span | undefined, settings: Settings): number {
  const { windowSteps, windowTime, windowParts, startStep = 0, startTime = 0 } = settings;
  if (windowSteps) return Math.ceil((step - startStep) / (windowSteps / windowParts)) + 0;
  if (!windowTime) return 0;
  const parts = (((last?.lastTime ?? time) - startTime) * windowParts) / windowTime;
  const slack = ROUNDING * (1 + Math.abs(parts));
  return last ? Math.floor(parts + slack) + 1 : Math.ceil(parts - slack) + 0;
}

function weightOf({ time }: Moment, last: Span | undefined, { weighting }: Settings): number {
  if (weighting === "Steps") return 1;
  if (!last || time > last.lastTime) return last ? time - last.lastTime : 0;
  return refuse(
    `The time has gone from ${last.lastTime} to ${time}, so this sample has no weight`,
    'Give each step a later time, or set "weighting" to "Steps"',
  );
}

export function nextTurn(spans: readonly Span[], moment: Moment, settings: Settings): Turn {
  const { time } = moment;
  const last = spans.at(-1);
  const weight = weightOf(moment, last, settings);
  const number = partOf(moment, last, settings);
  if (last && number <= last.number) {
    const longer = { ...last, samples: last.samples + 1, weight: last.weight + weight, lastTime: time };
    return { spans: spans.with(-1, longer), expired: 0, weight, before: last.weight };
  }
  const kept = spans.filter((span) => span.number > number - settings.windowParts);
  const opened = { number, samples: 1, weight, firstTime: time, lastTime: time };
  return { spans: [...kept, opened], expired: spans.length - kept.length, weight, before: 0 };
}
