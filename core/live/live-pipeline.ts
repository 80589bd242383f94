// A pipeline as Live holds it: it knows its nodes and their costs, and can be replaced while it runs.
import type { DataDescription } from "../coprocessing/description.ts";
import { checkFeatures, graphPipeline } from "../coprocessing/graph.ts";
import { type OpenOptions, openPipeline, readDocument, writersOf } from "../coprocessing/open.ts";
import { checkOutputs, type Pipeline } from "../coprocessing/pipeline.ts";
import { type CatalyzeError, refuse, under } from "../diagnostics/problem.ts";
import { together } from "../parallel/together.ts";
import { outputOf } from "../pipeline/condition.ts";
import { isScheduled, isWriter, type PipelineNode, upstreamOf } from "../pipeline/declaration.ts";
import { describeNode } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import { loadNodes, type PipelineDefinition } from "../pipeline/load.ts";
import { type Parameters, settleParameters } from "../pipeline/parameters.ts";
import { matchName } from "../pipeline/property.ts";
import { Timetable } from "../pipeline/timetable.ts";
import { isRecord } from "../text/json.ts";
import { problemOf } from "./commands.ts";
import { Confinement } from "./confine.ts";
import type { Host } from "./host.ts";
import type { NodeState, PipelineState, Problem } from "./protocol.ts";
import { haveSameSettings, keepingUnchanged, withOwnIds } from "./relink.ts";

/** A copy of a checked pipeline as JSON would hold it, with its keys spelled our way and its parameters' values. */
function definitionOf(value: unknown, given: Parameters = {}): PipelineDefinition {
  const text = JSON.stringify(value, (_, member) =>
    ArrayBuffer.isView(member) ? Array.from(member as Float64Array, Number) : member,
  );
  const members = Object.entries(JSON.parse(text)).map(([key, member]) => {
    const name = matchName(key, ["nodes", "parameters", "version"]) ?? key;
    return [name, name === "parameters" ? settleParameters(member, given) : member];
  });
  return Object.fromEntries(members);
}

export class LivePipeline implements Pipeline {
  readonly id: number;
  revision = 0;
  nodes: ReadonlyMap<string, PipelineNode> = new Map();
  /** Every writer and accumulator. A script has none that can be known. */
  scheduled?: readonly PipelineNode[];
  isRemoved = false;
  readonly #label: string;
  readonly #host: Host;
  readonly #confinement: Confinement;
  readonly #costs = new Map<string, number>();
  readonly #problems = new Map<string, Problem>();
  readonly #timetables = new WeakMap<PipelineNode, Timetable>();
  #definition?: PipelineDefinition;
  #running: Pipeline;

  /** Takes and refuses what `openPipeline` does. */
  constructor(id: number, source: unknown, options: OpenOptions, host: Host) {
    this.id = id;
    this.#host = {
      ...host,
      onTiming: (node, milliseconds) => {
        this.noteRun(node, milliseconds);
        host.onTiming?.(node, milliseconds);
      },
    };
    const isFile = typeof source === "string" && !/^\s*\{/.test(source);
    this.#label = (isFile ? source : options.file) ?? `Pipeline ${id}`;
    if (isRecord(source) && typeof source.coProcess === "function") {
      this.#running = openPipeline(source, options, this.#host);
    } else if (typeof source === "string" || (isRecord(source) && "nodes" in source)) {
      const document = typeof source === "string" ? readDocument(source, options, host) : { value: source };
      this.#running = this.#adopt(loadNodes(document, options));
      if (!options.file) this.#definition = definitionOf(document.value, options.parameters);
    } else {
      this.#running = this.#adopt(withOwnIds(writersOf(source, options, host)));
    }
    try {
      const [mistake] = options.inputs ? this.checkInputs(options.inputs) : [];
      if (mistake) throw mistake;
      checkOutputs(this.scheduled ?? [], host);
    } catch (error) {
      this.#running.retire?.();
      throw error;
    }
    this.#confinement = new Confinement(host, [...this.nodes.values()]);
  }

  get writers(): readonly PipelineNode[] | undefined {
    return this.#running.writers;
  }

  /** Replaces the pipeline on all ranks, or throws on all and changes nothing. Collective. */
  edit(definition: unknown, inputs: readonly string[]): void {
    const nodes = together(this.#host.communicator, () => this.#check(definition, inputs));
    this.#confinement.claim(nodes);
    for (const node of nodes) this.#inherit(node);
    const kept = new Set(nodes);
    for (const [id, old] of this.nodes) {
      if (kept.has(old)) continue;
      this.#costs.delete(id);
      this.#problems.delete(id);
    }
    this.#running.retire?.();
    this.#running = this.#adopt(nodes);
    this.#definition = definitionOf(definition);
    this.revision++;
  }

  request(description: DataDescription): boolean {
    return this.#running.request(description);
  }

  rewind(step: number): CatalyzeError[] {
    return this.#running.rewind(step);
  }

  /** What a viewer has broken is a warning, since a simulation may stop at a failure. */
  run(description: DataDescription, inputs: StepInputs): CatalyzeError[] {
    const failures = this.#running.run(description, inputs);
    this.noteFailures(failures);
    if (this.revision === 0) return failures;
    for (const failure of failures) this.#host.warn(failure);
    return [];
  }

  checkInputs(names: readonly string[]): CatalyzeError[] {
    return this.#running.checkInputs(names);
  }

  finalize(): CatalyzeError[] {
    this.isRemoved = true;
    return this.#running.finalize();
  }

  noteRun(id: string, milliseconds: number): void {
    if (this.scheduled && !this.nodes.has(id)) return;
    this.#costs.set(id, milliseconds);
    this.#problems.delete(id);
  }

  noteFailures(failures: readonly CatalyzeError[]): void {
    for (const failure of failures) {
      for (const node of this.nodes.values())
        if (failure.reason.startsWith(`${describeNode(node)} failed`))
          this.#problems.set(node.id, problemOf(failure));
    }
  }

  /** Collective. Of a script, it lists the algorithms that have run. */
  state(): PipelineState {
    const outlines: NodeState[] = this.scheduled
      ? Array.from(this.nodes.values(), (node) => ({
          id: node.id,
          type: node.declaration.name,
          inputs: upstreamOf(node).map((source) => (typeof source === "string" ? source : source.id)),
          problem: this.#problems.get(node.id),
        }))
      : Array.from(this.#costs.keys(), (id) => ({ id, type: id, inputs: [] }));
    const own = outlines.map(({ id }) => this.#costs.get(id) ?? -1);
    const costs = own.length > 0 ? this.#host.communicator.allReduce(own, "max") : [];
    const nodes = outlines.map((node, at) => (costs[at] < 0 ? node : { ...node, milliseconds: costs[at] }));
    return { id: this.id, label: this.#label, revision: this.revision, definition: this.#definition, nodes };
  }

  #check(definition: unknown, inputs: readonly string[]): PipelineNode[] {
    if (!this.#definition)
      refuse("This pipeline is code, so it cannot be edited", "Add a pipeline beside it");
    const loaded = loadNodes({ value: definition }, { algorithms: this.#host.algorithms, inputs });
    const nodes = keepingUnchanged(loaded, this.nodes);
    for (const node of nodes) {
      if (node === this.nodes.get(node.id)) continue;
      const check = (): void => {
        checkFeatures(node, this.#host);
        if (isScheduled(node)) outputOf(node, this.#host);
        this.#confinement.check(node);
      };
      under("nodes", () => under(node.id, check));
    }
    checkOutputs(nodes, this.#host, this.writers);
    return nodes;
  }

  /** A writer keeps its turn and its series when only what it reads has changed. What a filter remembers would mislead. */
  #inherit(node: PipelineNode): void {
    const old = this.nodes.get(node.id);
    if (!old || !isWriter(node) || !haveSameSettings(old, node)) return;
    const { states } = this.#host;
    if (states.has(old)) states.set(node, states.get(old));
    this.#timetables.set(node, this.#timetableOf(old));
  }

  #timetableOf(writer: PipelineNode): Timetable {
    const timetable = this.#timetables.get(writer) ?? new Timetable(writer);
    this.#timetables.set(writer, timetable);
    return timetable;
  }

  #adopt(nodes: readonly PipelineNode[]): Pipeline {
    this.nodes = new Map(nodes.map((node) => [node.id, node]));
    this.scheduled = nodes.filter(isScheduled);
    return graphPipeline(this.scheduled, this.#host, (writer) => this.#timetableOf(writer));
  }
}
