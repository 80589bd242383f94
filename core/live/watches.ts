// What the viewer watches, and the runs that make its extracts.
import type { DataDescription } from "../coprocessing/description.ts";
import { quote, refuse } from "../diagnostics/problem.ts";
import type { PipelineNode } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import type { Moment } from "../pipeline/execute.ts";
import { Executive, type StepInputs } from "../pipeline/executive.ts";
import { problemOf } from "./commands.ts";
import { Allowance, type Findings } from "./content.ts";
import type { Host } from "./host.ts";
import type { LivePipeline } from "./live-pipeline.ts";
import { Probe } from "./probe.ts";
import type { Extract, Problem, Watch } from "./protocol.ts";

interface Watched {
  readonly watch: Watch;
  readonly pipeline?: LivePipeline;
  readonly revision: number;
  readonly probe?: Probe;
  /** Why there is no probe. */
  readonly problem?: Problem;
  /** The viewer lacks the extract of the present data. */
  isOwed: boolean;
}

type FindPipeline = (id: number) => LivePipeline | undefined;

function prepare(watch: Watch, find: FindPipeline, host: Host): Watched {
  const pipeline = watch.pipeline === undefined ? undefined : find(watch.pipeline);
  const watched = { watch, pipeline, revision: pipeline?.revision ?? 0, isOwed: true };
  try {
    const source = watch.pipeline === undefined ? watch.node : pipeline?.nodes.get(watch.node);
    if (source !== undefined) return { ...watched, probe: new Probe(source, watch.content, host) };
    if (pipeline && !pipeline.scheduled)
      refuse("A script's nodes cannot be watched", "Add a pipeline beside it");
    refuse(`There is no node ${quote(watch.node)} to watch`, "Watch another");
  } catch (error) {
    return { ...watched, problem: problemOf(error) };
  }
}

export class Watches {
  readonly #host: Host;
  readonly #find: FindPipeline;
  /** What nodes remember of the runs for Live. It is kept apart, so that watching changes no file. */
  readonly #states = new WeakMap<PipelineNode, unknown>();
  #list: readonly Watched[] = [];

  constructor(host: Host, find: FindPipeline) {
    this.#host = host;
    this.#find = find;
  }

  get isEmpty(): boolean {
    return this.#list.length === 0;
  }

  get areOwed(): boolean {
    return this.#list.some(({ isOwed }) => isOwed);
  }

  replace(watches: readonly Watch[]): void {
    this.#list = watches.map((watch) => prepare(watch, this.#find, this.#host));
  }

  /** Follows the pipelines that were edited or removed. */
  refresh(): void {
    const isCurrent = ({ pipeline, revision, problem }: Watched): boolean =>
      pipeline ? !pipeline.isRemoved && pipeline.revision === revision : !problem;
    this.#list = this.#list.map((watched) =>
      isCurrent(watched) ? watched : prepare(watched.watch, this.#find, this.#host),
    );
  }

  /** There is new data, or a new page. */
  oweAll(): void {
    for (const watched of this.#list) watched.isOwed = true;
  }

  request({ inputs }: DataDescription): void {
    for (const { probe } of this.#list) {
      for (const input of inputs) {
        const fields = probe?.demand.get(input.name);
        if (fields) input.request(fields);
      }
    }
  }

  /** Makes the extracts that are owed. Those that `send` gets are whole on the first rank alone. Collective. */
  extract({ step, time }: Moment, inputs: StepInputs, send: (extract: Extract) => void): void {
    const allowance = new Allowance();
    const owed = this.#list.filter(({ isOwed }) => isOwed);
    function deliver(watched: Watched, findings: Findings): void {
      const { pipeline, node } = watched.watch;
      watched.isOwed = false;
      send({ type: "extract", pipeline, node, step, time, revision: watched.revision, ...findings });
    }
    for (const pipeline of new Set(owed.map((watched) => watched.pipeline))) {
      const group = owed.filter((watched) => watched.pipeline === pipeline);
      for (const watched of group) {
        const { probe, problem } = watched;
        if (probe?.writer) probe.turn = { allowance, deliver: (findings) => deliver(watched, findings) };
        else deliver(watched, { problem });
      }
      const writers = group.flatMap(({ probe }) => probe?.writer ?? []);
      const executive = new Executive(this.#hostFor(writers, pipeline), { step, time }, inputs);
      const failures = executive.write(writers.map((writer) => ({ writer })));
      pipeline?.noteFailures(failures);
      // Each writer has either delivered or failed, and the failures are in the writers' order.
      for (const [at, failed] of group.filter(({ isOwed }) => isOwed).entries())
        deliver(failed, { problem: problemOf(failures[at]) });
    }
  }

  /** A node that has run for a writer starts from what it remembers there, so a preview is what would be written. */
  #hostFor(writers: readonly PipelineNode[], pipeline?: LivePipeline): Host {
    const { states } = this.#host;
    for (const node of inputsFirst(writers)) {
      if (typeof node === "string" || !states.has(node)) continue;
      try {
        this.#states.set(node, structuredClone(states.get(node)));
      } catch {
        // An edition's own filter may remember what cannot be copied. Its previews then remember for themselves.
      }
    }
    return { ...this.#host, states: this.#states, onTiming: (id, cost) => pipeline?.noteRun(id, cost) };
  }
}
