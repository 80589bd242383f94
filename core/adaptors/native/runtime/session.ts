// What the library's commands mean to a processor.
import { resolve } from "node:path";
import { DataDescription } from "../../../coprocessing/description.ts";
import type { LiveOptions } from "../../../coprocessing/live-types.ts";
import { writersOf } from "../../../coprocessing/open.ts";
import { BaseProcessor } from "../../../coprocessing/processor.ts";
import type { Registry } from "../../../coprocessing/registry.ts";
import { CatalyzeError, quote } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { Parameters } from "../../../pipeline/parameters.ts";
import { isRecord, parseJson } from "../../../text/json.ts";
import type { Call } from "./calls.ts";
import type { SharedMemoryAddon } from "./regions.ts";
import { SharedInput } from "./shared-input.ts";
import { EVERY_STEP, type Timetable, timetableOf, timetablesOf } from "./timetables.ts";

export interface Needs {
  readonly needed: boolean;
  readonly fields: readonly string[] | "all";
  readonly holdsGrid: boolean;
}

function parseParameters(text = "{}"): Parameters {
  const { value } = parseJson(text, "parameters");
  if (isRecord(value)) return value;
  throw new CatalyzeError("The parameters are not an object.", {
    remedy: 'Write them as { "name": value }.',
  });
}

/** A new grid comes after the request. That must not make the processor ask again, since a script may keep count. */
class AskedProcessor extends BaseProcessor {
  ask(description: DataDescription): boolean {
    return super.requestDataDescription(description);
  }

  override requestDataDescription(): boolean {
    return true;
  }
}

export class Session {
  readonly #timetables: Timetable[] = [];
  readonly #registry: Registry;
  readonly #addon: SharedMemoryAddon;
  readonly #ranks: Communicator;
  readonly #outputDirectory: string;
  /** Made when it is first needed, since Live can be turned on until then. */
  #made?: AskedProcessor;
  #hasPipelines = false;
  readonly #names = ["input"];
  #hasNamedInputs = false;
  #description = new DataDescription([]);
  #inputs: SharedInput[] = [];
  /** The failures that the processor has reported. It reports each just once. */
  readonly #failures: CatalyzeError[] = [];

  constructor(
    registry: Registry,
    addon: SharedMemoryAddon,
    communicator: Communicator,
    outputDirectory = ".",
  ) {
    this.#registry = registry;
    this.#addon = addon;
    this.#ranks = communicator;
    this.#outputDirectory = resolve(outputDirectory);
    this.#describe("input");
  }

  /** They hold until the next command. */
  get timetables(): readonly Timetable[] {
    if (!this.#made) return [EVERY_STEP];
    const { live } = this.#made;
    return live ? timetablesOf(live.agenda()) : this.#timetables;
  }

  enableLive(options: LiveOptions): void {
    if (this.#made) {
      throw new CatalyzeError("It is too late to turn Live on.", {
        remedy: "Do so once, before the first pipeline and the first step.",
      });
    }
    this.#made = this.#makeProcessor(options);
  }

  addInput(name = ""): void {
    together(this.#ranks, () => {
      if (this.#hasPipelines) {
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
      this.#timetables.push(EVERY_STEP);
    } else if (this.#processor.live) {
      this.#processor.addPipeline(source, { parameters });
    } else {
      const warn = (warning: CatalyzeError): void => this.#print(warning);
      const writers = together(this.#ranks, () =>
        writersOf(
          source,
          { parameters, algorithms: this.#registry.algorithms },
          { warn, communicator: this.#ranks, feature: this.#registry.feature },
        ),
      );
      this.#processor.addPipeline(writers);
      this.#timetables.push(...writers.map(timetableOf));
    }
    this.#hasPipelines = true;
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
    this.#made?.finalize();
    if (this.#failures.length > known) throw this.#failures[known];
  }

  get #processor(): AskedProcessor {
    this.#made ??= this.#makeProcessor();
    return this.#made;
  }

  #makeProcessor(live?: LiveOptions): AskedProcessor {
    const processor = new AskedProcessor(this.#registry, {
      communicator: this.#ranks,
      outputDirectory: this.#outputDirectory,
      inputs: this.#names,
      live,
      onError: (error) => {
        this.#failures.push(error);
        this.#print(error);
      },
    });
    processor.live?.markNative();
    return processor;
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
