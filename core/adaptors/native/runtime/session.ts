// What the library's commands mean to a processor.
import { DataDescription } from "../../../coprocessing/description.ts";
import type { Registry } from "../../../coprocessing/registry.ts";
import type { FlatSteerable, SteeringBoard, SteeringFeature } from "../../../coprocessing/steering-types.ts";
import { CatalyzeError, quote } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { Parameters } from "../../../pipeline/parameters.ts";
import { isRecord, parseJson } from "../../../text/json.ts";
import type { Call } from "./calls.ts";
import type { CatalystFeature, CatalystSession } from "./catalyst-types.ts";
import type { MapRegion } from "./mapping.ts";
import { Pipelines, type RunSettings } from "./pipelines.ts";
import { SharedInput } from "./shared-input.ts";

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

export class Session {
  readonly pipelines: Pipelines;
  readonly #registry: Registry;
  readonly #mapRegion: MapRegion;
  readonly #ranks: Communicator;
  readonly #names = ["input"];
  #hasNamedInputs = false;
  #description = new DataDescription([]);
  #inputs: SharedInput[] = [];
  #catalyst?: CatalystSession;
  /** That of the steering board, when the library last got a copy. */
  #revision = 0;

  constructor(
    registry: Registry,
    mapRegion: MapRegion,
    communicator: Communicator,
    settings: RunSettings = {},
  ) {
    this.pipelines = new Pipelines(registry, communicator, settings);
    this.pipelines.inputs = this.#names;
    this.#registry = registry;
    this.#mapRegion = mapRegion;
    this.#ranks = communicator;
    this.#describe("input");
  }

  /** Takes the place of this session's inputs, for a simulation that calls Catalyst 2. */
  get catalyst(): CatalystSession {
    this.#catalyst ??= this.#registry
      .feature<CatalystFeature>("Catalyst2", "libcatalyst-catalyze")
      .open(this.pipelines, this.#mapRegion, this.#ranks);
    return this.#catalyst;
  }

  declare(given: FlatSteerable): void {
    this.#steering.declareFlat(this.pipelines.processor.steering as SteeringBoard, given);
  }

  /** All that flows back to the simulation, if any of it has changed since the last call. */
  takeReadings(): [kind: number, bytes: Uint8Array][] {
    const { board } = this.pipelines;
    if (!board || board.revision === this.#revision) return [];
    this.#revision = board.revision;
    return this.#steering.flatten(board, this.#catalyst?.readingsOf(board));
  }

  get #steering(): SteeringFeature {
    return this.#registry.feature("Steering", "catalyze_declare");
  }

  addInput(name = ""): void {
    together(this.#ranks, () => {
      if (!this.pipelines.isEmpty) {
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
    await this.pipelines.add(source, parameters);
  }

  /** What the step needs of each input, or an empty list if nothing is due. */
  request(step: number, time: number, force: boolean): Needs[] {
    const description = this.#description;
    description.setTimeData(time, step);
    description.forceOutput = force;
    if (!this.pipelines.ask(description)) return [];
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
      this.pipelines.processor.declareStatic("geometry", this.#names[at]);
    }
    this.pipelines.run(this.#description);
  }

  /** The processor gets a grid as it asks for it, so that a fault in one fails only the pipelines that read it. */
  #describe(name: string): void {
    const input = new SharedInput(this.#mapRegion);
    this.#inputs.push(input);
    Object.defineProperty(this.#description.addInput(name), "grid", { get: () => input.data() });
  }
}
