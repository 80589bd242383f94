// What the library's commands mean to a processor.
import { DataDescription } from "../../../coprocessing/description.ts";
import { writersOf } from "../../../coprocessing/open.ts";
import { Processor } from "../../../coprocessing/processor.ts";
import { CatalyzeError, quote } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { PipelineNode } from "../../../pipeline/declaration.ts";
import type { Parameters } from "../../../pipeline/parameters.ts";
import { scheduleOf } from "../../../pipeline/timetable.ts";
import { isRecord, parseJson } from "../../../text/json.ts";
import type { Call } from "./calls.ts";
import type { SharedMemoryAddon } from "./regions.ts";
import { SharedInput } from "./shared-input.ts";

/** Frequency, origin, first and last step, first and last time. The library asks about no step outside them all. */
export type Timetable = readonly [number, number, number, number, number, number];

export interface Needs {
  readonly needed: boolean;
  readonly fields: readonly string[] | "all";
  readonly holdsGrid: boolean;
}

const EVERY_STEP: Timetable = [1, 0, -Infinity, Infinity, -Infinity, Infinity];
/** More than the processor allows for rounding, so that it has the last word. */
const TIME_MARGIN = 1e-6;

function timetableOf(writer: PipelineNode): Timetable {
  const { frequency, startStep, endStep, startTime = -Infinity, endTime = Infinity } = scheduleOf(writer);
  const steps = [frequency, startStep ?? 0];
  const times = [startTime - TIME_MARGIN * Math.abs(startTime), endTime + TIME_MARGIN * Math.abs(endTime)];
  if (!steps.every(Number.isSafeInteger)) return EVERY_STEP;
  return [steps[0], steps[1], startStep ?? -Infinity, endStep ?? Infinity, times[0], times[1]];
}

function parseParameters(text = "{}"): Parameters {
  const { value } = parseJson(text, "parameters");
  if (isRecord(value)) return value;
  throw new CatalyzeError("The parameters are not an object.", {
    remedy: 'Write them as { "name": value }.',
  });
}

/** A new grid comes after the request. That must not make the processor ask again, since a script may keep count. */
class AskedProcessor extends Processor {
  ask(description: DataDescription): boolean {
    return super.requestDataDescription(description);
  }

  override requestDataDescription(): boolean {
    return true;
  }
}

export class Session {
  readonly timetables: Timetable[] = [];
  readonly #addon: SharedMemoryAddon;
  readonly #ranks: Communicator;
  readonly #processor: AskedProcessor;
  readonly #names = ["input"];
  #hasNamedInputs = false;
  #description = new DataDescription([]);
  #inputs: SharedInput[] = [];
  /** The failures that the processor has reported. It reports each just once. */
  readonly #failures: CatalyzeError[] = [];

  constructor(addon: SharedMemoryAddon, communicator: Communicator, outputDirectory?: string) {
    this.#addon = addon;
    this.#ranks = communicator;
    this.#processor = new AskedProcessor({
      communicator,
      outputDirectory,
      inputs: this.#names,
      onError: (error) => {
        this.#failures.push(error);
        this.#print(error);
      },
    });
    this.#describe("input");
  }

  addInput(name = ""): void {
    together(this.#ranks, () => {
      if (this.timetables.length > 0) {
        throw new CatalyzeError(`The input ${quote(name)} comes after a pipeline.`, {
          remedy: "Add all inputs first.",
        });
      }
      if (!name || (this.#hasNamedInputs && this.#names.includes(name))) {
        throw new CatalyzeError(`${quote(name)} cannot name a new input.`, {
          remedy: "Give each its own name.",
        });
      }
    });
    if (!this.#hasNamedInputs) {
      this.#names.length = 0;
      this.#description = new DataDescription([]);
      this.#inputs = [];
    }
    this.#hasNamedInputs = true;
    this.#names.push(name);
    this.#describe(name);
  }

  async addPipeline(source = "", parametersText?: string): Promise<void> {
    const parameters = together(this.#ranks, () => {
      if (source.trim()) return parseParameters(parametersText);
      throw new CatalyzeError("No pipeline is given.", { remedy: "Give a file, a script or JSON text." });
    });
    if (/\.[cm]?js$/i.test(source)) {
      await this.#processor.addScript(source, { parameters });
      this.timetables.push(EVERY_STEP);
      return;
    }
    const warn = (warning: CatalyzeError): void => this.#print(warning);
    const writers = together(this.#ranks, () => writersOf(source, { parameters }, { warn }));
    this.#processor.addPipeline(writers);
    this.timetables.push(...writers.map(timetableOf));
  }

  /** What the step needs of each input, or an empty list if nothing is due. */
  request(step: number, time: number, force: boolean): Needs[] {
    const description = this.#description;
    description.setTimeData(time, step);
    description.forceOutput = force;
    if (!this.#processor.ask(description)) return [];
    return description.inputs.map(({ needed, fields }, at) => ({
      needed,
      fields,
      holdsGrid: this.#inputs[at].holdsGrid,
    }));
  }

  /** `calls` has a list for each input. */
  coProcess(calls: readonly (readonly Call[])[]): void {
    const renewed = this.#inputs.map((input, at) => Number(input.replay(calls[at])));
    // What filters keep of a grid may come from collectives, so all ranks let go of it together.
    for (const [at, isNew] of this.#ranks.allReduce(renewed, "max").entries()) {
      if (!isNew) continue;
      this.#inputs[at].rebuild(this.#ranks);
      this.#processor.declareStatic("geometry", this.#names[at]);
    }
    const known = this.#failures.length;
    if (this.#processor.coProcess(this.#description)) return;
    const { step } = this.#description;
    throw (
      this.#failures[known] ??
      new CatalyzeError(`Step ${step} failed like an earlier one. The last new failure was this:`, {
        remedy: this.#failures.at(-1)?.message,
      })
    );
  }

  finalize(): void {
    const known = this.#failures.length;
    this.#processor.finalize();
    if (this.#failures.length > known) throw this.#failures[known];
  }

  /** The processor gets a grid as it asks for it, so that a fault in one fails only the pipelines that read it. */
  #describe(name: string): void {
    const input = new SharedInput(this.#addon);
    this.#inputs.push(input);
    Object.defineProperty(this.#description.addInput(name), "grid", { get: () => input.data() });
  }

  #print(problem: CatalyzeError): void {
    if (this.#ranks.rank === 0) console.error(`catalyze: ${problem.message}`);
  }
}
