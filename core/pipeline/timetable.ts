import { onlyFor } from "../narrowing/guard.ts";
import type { PipelineNode } from "./declaration.ts";
import type { Moment } from "./execute.ts";
import type { ValuesOf } from "./property.ts";
import type { SCHEDULE } from "./schedule.ts";

export function scheduleOf(writer: PipelineNode): ValuesOf<typeof SCHEDULE> {
  return writer.properties as ValuesOf<typeof SCHEDULE>;
}

/** A simulation adds up its time step, so a time meant to be 0.3 may fall short of it by rounding. */
export const ROUNDING = 1e-9;

/** Tells the steps on which one output is due. Asking allocates nothing, since it happens on every step. */
export class Timetable {
  readonly #frequency: number;
  readonly #interval: number;
  readonly #firstStep: number;
  readonly #lastStep: number;
  readonly #firstTime: number;
  readonly #lastTime: number;
  readonly #stepOrigin: number;
  readonly #timeOrigin: number;
  /** The span of `timeInterval` in which the output last had its turn. It is all that a checkpoint must save. */
  servedSpan = Number.NaN;

  constructor(writer: PipelineNode) {
    const { frequency, timeInterval, startStep, endStep, startTime, endTime } = scheduleOf(writer);
    this.#frequency = frequency;
    this.#interval = timeInterval ?? 0;
    this.#firstStep = startStep ?? -Infinity;
    this.#lastStep = endStep ?? Infinity;
    this.#firstTime = startTime === undefined ? -Infinity : startTime - ROUNDING * Math.abs(startTime);
    this.#lastTime = endTime === undefined ? Infinity : endTime + ROUNDING * Math.abs(endTime);
    this.#stepOrigin = startStep ?? 0;
    this.#timeOrigin = startTime ?? 0;
  }

  /** It takes the whole moment, since a fraction that is passed to a function is allocated unless V8 inlines that. */
  #span({ time }: Moment): number {
    onlyFor({ timeInterval: true });
    const spans = (time - this.#timeOrigin) / this.#interval;
    return Math.floor(spans + ROUNDING * (1 + Math.abs(spans)));
  }

  isDue(moment: Moment): boolean {
    const { step, time } = moment;
    if ((step - this.#stepOrigin) % this.#frequency !== 0) return false;
    if (step < this.#firstStep || step > this.#lastStep || time < this.#firstTime || time > this.#lastTime)
      return false;
    return this.#interval === 0 || this.#span(moment) !== this.servedSpan;
  }

  /** Notes that the output had its turn at this time. */
  serve(moment: Moment): void {
    if (this.#interval > 0) this.servedSpan = this.#span(moment);
  }
}
