// The feature Checkpoints: all that one run remembers, and its way to the disk and back.
import type {
  CheckpointOptions,
  CheckpointsFeature,
  ChronicleHook,
} from "../coprocessing/checkpoint-types.ts";
import { checkFeatures } from "../coprocessing/graph.ts";
import type { Pipeline } from "../coprocessing/pipeline.ts";
import type { Script } from "../coprocessing/script-types.ts";
import type { DataObject } from "../data/dataset.ts";
import { CatalyzeError, quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import { CONDITIONS_PAST } from "../pipeline/condition.ts";
import { isNode, type PipelineNode, type Upstream } from "../pipeline/declaration.ts";
import { describeNode, executeNode, type Moment, type Runtime } from "../pipeline/execute.ts";
import { Timetable } from "../pipeline/timetable.ts";
import { basename } from "../platform/path.ts";
import { hasHistory, Pasts } from "./pasts.ts";
import { allNodes, type Company, nodesOf, RememberingPipeline } from "./remembering.ts";
import { ScriptPast } from "./script-past.ts";
import type { Items } from "./store/store.ts";
import { Timeline } from "./timeline.ts";

/** A simulation may be killed while it writes its own checkpoint, and so go back to the one before. */
const USUALLY_KEPT = 3;

function keptByDefault(): number {
  const text = process.env.CATALYZE_KEPT_CHECKPOINTS;
  if (!text) return USUALLY_KEPT;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  refuse(`CATALYZE_KEPT_CHECKPOINTS is ${quote(text)}`, "Give a whole number from 1 on");
}

export class Chronicle implements ChronicleHook {
  readonly #runtime: Runtime;
  readonly #company: Company;
  /** How many scripts with a state there have been of each name. */
  readonly #scripts = new Map<string, number>();
  /** Told at the next checkpoint, since a run without any loses nothing by it. */
  #undeclared?: CatalyzeError;

  constructor(runtime: Runtime) {
    const timeline = new Timeline(runtime.outputDirectory, runtime.communicator);
    this.#runtime = runtime;
    this.#company = { timeline, pasts: new Pasts(runtime, timeline), pipelines: new Set() };
  }

  get isSettled(): boolean {
    return [...this.#company.pipelines].every(({ isSettled }) => isSettled);
  }

  note(moment: Moment): void {
    const { timeline, pipelines } = this.#company;
    const { epoch } = timeline;
    timeline.note(moment);
    if (timeline.epoch === epoch) return;
    this.#runtime.shared.set(CONDITIONS_PAST, timeline.checkpoint?.common[CONDITIONS_PAST]);
    for (const pipeline of pipelines) pipeline.takeUp();
    if (!timeline.hasLeapt || !timeline.checkpoint) return;
    const reason = `The run has leapt from its first step to step ${moment.step}, so it goes on from the checkpoint of step ${timeline.checkpoint.step}.`;
    const remedy =
      "Hand over no step before the simulation has restarted: it replaces the series of the earlier run.";
    this.#runtime.warn(new CatalyzeError(reason, { remedy }));
  }

  get resumesAt(): Moment | undefined {
    return this.#company.timeline.resumesAt;
  }

  replace(resumesAt: Moment): void {
    this.#company.timeline.replace(resumesAt);
  }

  pass(moment: Moment, stride: number): void {
    this.#company.timeline.pass(moment, stride);
  }

  graph(
    roots: readonly PipelineNode[],
    runtime: Runtime,
    timetableOf: (node: PipelineNode) => Timetable,
  ): Pipeline {
    return new RememberingPipeline(roots, this.#company, runtime, timetableOf);
  }

  script(script: Script, file: string | undefined, running: Pipeline, runtime: Runtime): Pipeline {
    const { nodesOverTime: nodes = [], checkpointState: state } = script;
    if (!Array.isArray(nodes) || !nodes.every(isNode))
      refuse(
        `A script's "nodesOverTime" is no list of nodes`,
        "Write it as: export const nodesOverTime = [statistics]",
      );
    for (const node of nodesOf(nodes)) checkFeatures(node, runtime);
    const name = script.stateIsSchedule ? "of dumps" : file ? quote(basename(file)) : "without a file";
    const count = (this.#scripts.get(name) ?? 0) + Number(!!state);
    this.#scripts.set(name, count);
    const past = new ScriptPast(
      script,
      count > 1 ? `${name} (${count})` : name,
      this.#company.timeline,
      runtime,
    );
    return new RememberingPipeline(nodes, this.#company, runtime, (node) => new Timetable(node), {
      running,
      past,
    });
  }

  checkDeclared(sources: readonly Upstream[]): void {
    for (const node of nodesOf(sources)) {
      const { accumulates } = node.declaration;
      if (!accumulates && !hasHistory(node)) continue;
      if ([...this.#company.pipelines].some(({ nodes }) => nodes.includes(node))) continue;
      const remedy =
        "Make it once, outside coProcess, and list it in the script: export const nodesOverTime = [...]";
      if (accumulates)
        refuse(`${describeNode(node)} takes no samples, since the script has not declared it`, remedy);
      this.#undeclared = new CatalyzeError(
        `No checkpoint holds ${describeNode(node)}, since its script has not declared it.`,
        {
          remedy: `${remedy}.`,
        },
      );
    }
  }

  folderOf(node: PipelineNode): string | undefined {
    return this.#company.pasts.folderOf(node);
  }

  /** The output of an accumulator. Collective. */
  recall(node: PipelineNode, moment: Moment, runtime: Runtime): DataObject | undefined {
    return executeNode(this.#company.pasts.accumulationOf(node).reader, {}, moment, runtime);
  }

  save(options: CheckpointOptions): void {
    const { timeline, pasts, pipelines } = this.#company;
    const { keep = keptByDefault() } = options;
    checkNames("checkpoint() has no option", Object.keys(options), ["keep"]);
    if (keep !== Infinity && !(Number.isInteger(keep) && keep > 0))
      refuse(`"keep" cannot be ${quote(keep)}`, "Give a whole number from 1 on, or Infinity");
    if (timeline.epoch === 0) refuse("There has been no step yet", "Call checkpoint after a step");
    // The run has gone on from the checkpoint of this very step.
    if (timeline.checkpoint?.step === timeline.step) return;
    if (this.#undeclared) this.#runtime.warn(this.#undeclared);
    const common: Items = { [CONDITIONS_PAST]: this.#runtime.shared.get(CONDITIONS_PAST) };
    const own: Items = {};
    for (const node of allNodes(pipelines)) pasts.save(node, common, own);
    for (const pipeline of pipelines) pipeline.save(common, own);
    timeline.save(common, own, keep);
  }
}

/** Lets `checkpoint` save what nodes, schedules and conditions remember. It comes with every node that accumulates. */
export const Checkpoints: CheckpointsFeature = {
  feature: "Checkpoints",
  attach(runtime) {
    const chronicle = new Chronicle(runtime);
    runtime.chronicle = chronicle;
    return chronicle;
  },
};
