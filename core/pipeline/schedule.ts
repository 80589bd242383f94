// When an output is due.
import { CatalyzeError } from "../diagnostics/problem.ts";
import { type Condition, parseCondition } from "./condition.ts";
import type { PipelineNode, Upstream } from "./declaration.ts";
import { checkUpstream } from "./node.ts";
import type { Property, ValuesOf } from "./property.ts";
import { integer, number, optional, text } from "./property-types.ts";

const condition: Property<string, Condition> = {
  type: "text",
  parse: (given) => parseCondition(text().parse(given)),
};
const upstream: Property<Upstream, Upstream> = { type: "input", parse: checkUpstream };

/** The properties that every output has. It is due when all of them allow it, or when output is forced. */
export const SCHEDULE = {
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
  /** A condition on the data, such as `max(pressure) > 1e5`. */
  when: optional(condition),
  /** The node or input that `when` looks at. By default, the simulation's inputs that this output comes from. */
  whenInput: optional(upstream),
};

export function scheduleOf(writer: PipelineNode): ValuesOf<typeof SCHEDULE> {
  return writer.properties as ValuesOf<typeof SCHEDULE>;
}

/** A simulation adds up its time step, so a time meant to be 0.3 may fall short of it by rounding. */
const ROUNDING = 1e-9;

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
  #servedSpan = Number.NaN;

  constructor(writer: PipelineNode) {
    const { frequency, timeInterval, startStep, endStep, startTime, endTime, when, whenInput } =
      scheduleOf(writer);
    this.#frequency = frequency;
    this.#interval = timeInterval ?? 0;
    this.#firstStep = startStep ?? -Infinity;
    this.#lastStep = endStep ?? Infinity;
    this.#firstTime = startTime === undefined ? -Infinity : startTime - ROUNDING * Math.abs(startTime);
    this.#lastTime = endTime === undefined ? Infinity : endTime + ROUNDING * Math.abs(endTime);
    this.#stepOrigin = startStep ?? 0;
    this.#timeOrigin = startTime ?? 0;
    const { id, place } = writer;
    if (this.#firstStep > this.#lastStep || this.#firstTime > this.#lastTime) {
      throw new CatalyzeError(`"${id}" ends before it starts.`, {
        place,
        remedy: "Correct its start or its end.",
      });
    }
    if (whenInput && !when) {
      throw new CatalyzeError(`"${id}" has "whenInput" but no "when".`, {
        place,
        remedy: "Add the condition.",
      });
    }
  }

  #span(time: number): number {
    const spans = (time - this.#timeOrigin) / this.#interval;
    return Math.floor(spans + ROUNDING * (1 + Math.abs(spans)));
  }

  isDue(step: number, time: number): boolean {
    if ((step - this.#stepOrigin) % this.#frequency !== 0) return false;
    if (step < this.#firstStep || step > this.#lastStep || time < this.#firstTime || time > this.#lastTime)
      return false;
    return this.#interval === 0 || this.#span(time) !== this.#servedSpan;
  }

  /** Notes that the output had its turn at this time. */
  serve(time: number): void {
    if (this.#interval > 0) this.#servedSpan = this.#span(time);
  }
}
