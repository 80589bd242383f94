// A simulation that stays paused on some datasets, for designing pipelines. It writes no file.
import { DataDescription } from "../coprocessing/description.ts";
import { Inputs } from "../coprocessing/inputs.ts";
import type { Registry } from "../coprocessing/registry.ts";
import type { DataObject } from "../data/dataset.ts";
import { singleProcess } from "../parallel/communicator.ts";
import type { Moment } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import { GeometryCache } from "../pipeline/geometry-cache.ts";
import type { Parameters } from "../pipeline/parameters.ts";
import { Pool } from "../pipeline/pool.ts";
import type { Host } from "./host.ts";
import type { Command } from "./protocol.ts";
import { type Send, Session } from "./session.ts";

export interface HeldStep extends Partial<Moment> {
  /** The data of each input, by name. */
  readonly inputs: Readonly<Record<string, DataObject>>;
}

export interface StandInOptions extends HeldStep {
  /** A file's path, JSON text or a definition. It becomes pipeline 1, and a mistake in it is thrown. By default, empty. */
  readonly pipeline?: unknown;
  readonly parameters?: Parameters;
  /** What edited file names are confined to. By default, the current folder. */
  readonly outputDirectory?: string;
  readonly send: Send;
  readonly onWarning?: Host["warn"];
}

/** Reports are sent before the method that causes them returns. */
export class StandIn {
  readonly #session: Session;
  readonly #pool = new Pool();
  readonly #description: DataDescription;
  readonly #receiver: Inputs;
  readonly #names: readonly string[];
  #inputs: StepInputs = new Map();

  constructor(registry: Registry, options: StandInOptions) {
    const { inputs, pipeline = { nodes: {} }, parameters } = options;
    const host: Host = {
      communicator: singleProcess,
      outputDirectory: options.outputDirectory ?? process.cwd(),
      feature: registry.feature,
      algorithms: registry.algorithms,
      available: registry.available,
      writesNothing: true,
      pool: this.#pool,
      geometry: new GeometryCache(),
      states: new WeakMap(),
      shared: new Map(),
      pipelines: new Set(),
      lastingResults: new WeakMap(),
      warn: (warning) => options.onWarning?.(warning),
    };
    this.#names = Object.keys(inputs);
    this.#description = new DataDescription(this.#names);
    this.#receiver = new Inputs(host, false);
    this.#session = new Session(host, options.send);
    this.#session.list(this.#session.open(pipeline, { parameters, inputs: this.#names }));
    this.hold(options);
  }

  /** Moves to another step of the same inputs. The next reports tell of it. */
  hold({ inputs, step = 0, time = step }: HeldStep): void {
    this.#description.setTimeData(time, step);
    for (const input of this.#description.inputs) {
      input.request();
      // So an edit runs only the nodes that it has changed, and those that read them.
      this.#receiver.declareStatic(input.name, "all");
    }
    this.#inputs = this.#receiver.receive(this.#description, ({ name }) => inputs[name]);
    this.#session.controls.stop(this.#description);
    this.#session.watches.oweAll();
  }

  /** Tells all that a new page must know: the status, and the extract of each watch. */
  greet(): void {
    this.#session.watches.oweAll();
    this.#report();
  }

  /** Takes commands that `parseCommand` has passed. Several at once share one run. */
  obey(...commands: readonly Command[]): void {
    for (const command of commands)
      if (command.type === "edit" || command.type === "watch") this.#session.obey(command, this.#names);
    this.#report();
  }

  #report(): void {
    this.#session.sendStatus(this.#description, this.#names);
    if (!this.#session.watches.areOwed) return;
    this.#session.sendExtracts(this.#description, this.#inputs);
    this.#pool.trim();
    // Now with the costs and the failures.
    this.#session.sendStatus(this.#description, this.#names);
  }
}
