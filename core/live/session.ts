// Live without a transport or a clock: it takes commands and gives reports. All ranks make the same calls.

import type { OpenOptions } from "../coprocessing/open.ts";
import { existingBoard } from "../coprocessing/steering-types.ts";
import { refuse } from "../diagnostics/problem.ts";
import type { Moment } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import { problemOf } from "./commands.ts";
import { Controls } from "./controls.ts";
import type { Host } from "./host.ts";
import { MAX_ADDED_PIPELINES } from "./limits.ts";
import { LivePipeline } from "./live-pipeline.ts";
import type { Command, Outline, Report } from "./protocol.ts";
import { Watches } from "./watches.ts";

/** A report's arrays may be the simulation's or the pool's, so copy it, as `pack` does, before you return. */
export type Send = (report: Report) => void;

export class Session {
  readonly controls = new Controls();
  readonly watches: Watches;
  /** The pipelines that a viewer has added, which the processor knows nothing of. */
  readonly added: LivePipeline[] = [];
  isNative?: boolean;
  readonly #host: Host;
  readonly #send: Send;
  #pipelines: LivePipeline[] = [];
  #described?: readonly Outline[];
  #nextId = 1;

  constructor(host: Host, send: Send) {
    this.#host = host;
    this.#send = send;
    this.watches = new Watches(host, (id) => this.#find(id));
  }

  get pipelines(): readonly LivePipeline[] {
    this.#pipelines = this.#pipelines.filter(({ isRemoved }) => !isRemoved);
    return this.#pipelines;
  }

  /** Makes a pipeline, which counts once it is listed. */
  open(source: unknown, options: Partial<OpenOptions>): LivePipeline {
    return new LivePipeline(
      this.#nextId,
      source,
      { ...options, algorithms: this.#host.algorithms },
      this.#host,
    );
  }

  list(pipeline: LivePipeline): void {
    this.#nextId++;
    this.#host.pipelines.add(pipeline);
    this.#pipelines = [...this.pipelines, pipeline];
  }

  /** `inputs` names the simulation's. */
  obey(command: Command, inputs: readonly string[]): void {
    if (command.type === "watch") this.watches.replace(command.watches);
    else if (command.type === "remove") this.#remove(command.pipeline);
    else if (command.type === "describe") this.#describe(command.names);
    else if (command.type === "edit")
      this.#answer(command.ticket, () => this.#edit(command.pipeline, command.definition, inputs));
    else if (command.type === "steer")
      this.#answer(command.ticket, () => this.#steer(command.name, command.value));
    else this.controls.obey(command);
  }

  sendStatus({ step, time }: Moment, inputs: readonly string[]): void {
    const { isPaused, breakpoints } = this.controls;
    this.#send({
      type: "status",
      step,
      time,
      paused: isPaused,
      breakpoints,
      ranks: this.#host.communicator.size,
      isNative: this.isNative,
      inputs,
      available: this.#host.available,
      described: this.#described,
      pipelines: this.pipelines.map((each) => ({ ...each.state(), isAdded: this.added.includes(each) })),
      steered: existingBoard(this.#host)?.values,
    });
  }

  /** Sends the extracts that the viewer lacks. */
  sendExtracts(moment: Moment, inputs: StepInputs): void {
    this.watches.extract(moment, inputs, this.#send);
  }

  #find(id: number): LivePipeline | undefined {
    return this.pipelines.find((pipeline) => pipeline.id === id);
  }

  #answer(ticket: number, change: () => void): void {
    try {
      change();
      this.#send({ type: "verdict", ticket });
    } catch (error) {
      this.#send({ type: "verdict", ticket, problem: problemOf(error) });
    }
  }

  #steer(name: string, value: unknown): void {
    const board = existingBoard(this.#host);
    if (!board) refuse("This simulation has declared nothing to steer", "Reload the page");
    board.set(name, value);
  }

  #edit(id: number | undefined, definition: unknown, inputs: readonly string[]): void {
    if (id === undefined) this.#add(definition, inputs);
    else (this.#find(id) ?? refuse(`There is no pipeline ${id}`, "Edit another")).edit(definition, inputs);
    this.watches.refresh();
  }

  /** It starts empty, so that none of its paths counts as the owner's. */
  #add(definition: unknown, inputs: readonly string[]): void {
    if (this.added.length >= MAX_ADDED_PIPELINES)
      refuse(`At most ${MAX_ADDED_PIPELINES} pipelines can be added`, "Edit one of them");
    const pipeline = this.open({ nodes: {} }, {});
    pipeline.edit(definition, inputs);
    this.list(pipeline);
    this.added.push(pipeline);
  }

  #remove(id: number): void {
    const at = this.added.findIndex((pipeline) => pipeline.id === id);
    if (at < 0) return;
    const [removed] = this.added.splice(at, 1);
    this.#host.pipelines.delete(removed);
    removed.finalize();
    this.watches.refresh();
  }

  #describe(names: readonly string[]): void {
    const outlines = [...this.#host.algorithms.values()]
      .filter(({ name }) => names.includes(name))
      .map(({ name, role, memory, ports, produces, properties }) => ({
        name,
        role,
        memory,
        ports,
        produces,
        properties,
      }));
    this.#described = JSON.parse(JSON.stringify(outlines));
  }
}
