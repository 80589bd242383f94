import type { PipelineNode } from "../../../pipeline/declaration.ts";
import type { Moment } from "../../../pipeline/execute.ts";
import { ROUNDING, Timetable as Schedule, scheduleOf } from "../../../pipeline/timetable.ts";
import {
  TIME_MARGIN,
  type Timetable,
  timetableOf,
  type WriterTimetable,
} from "../../native/runtime/timetables.ts";

/** A writer with a `timeInterval` is not due again within the span of time in which it has had its turn. */
export class IntervalTimetable implements WriterTimetable {
  timetables: Timetable[];
  readonly #writer: PipelineNode;
  readonly #schedule: Schedule;

  constructor(writer: PipelineNode) {
    this.#writer = writer;
    this.#schedule = new Schedule(writer);
    this.timetables = [timetableOf(writer)];
  }

  serve(moment: Moment): void {
    const { timeInterval, startTime = 0 } = scheduleOf(this.#writer);
    if (!timeInterval || !this.#schedule.isDue(moment)) return;
    this.#schedule.serve(moment);
    const [frequency, origin, firstStep, lastStep, firstTime, lastTime] = timetableOf(this.#writer);
    const spans = (moment.time - startTime) / timeInterval;
    // Just short of a span's start, the processor takes the time for that start.
    const span = Math.floor(spans + ROUNDING * (1 + Math.abs(spans)));
    const next = startTime + timeInterval * (span + 1 - TIME_MARGIN * (2 + Math.abs(span)));
    this.timetables = [
      // A simulation may go back in time.
      [frequency, origin, firstStep, lastStep, firstTime, moment.time],
      [frequency, origin, firstStep, lastStep, next, lastTime],
    ];
  }
}
