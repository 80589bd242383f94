import type { DataObject } from "../data/dataset.ts";
import { type CatalyzeError, inContext, quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { launchedWorld } from "../parallel/launch.ts";
import { together } from "../parallel/together.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { notInRuntime } from "../pipeline/feature.ts";
import { GeometryCache } from "../pipeline/geometry-cache.ts";
import type { Monitor } from "../pipeline/monitor.ts";
import type { Parameters } from "../pipeline/parameters.ts";
import { resolve } from "../platform/path.ts";
import type { BackgroundFeature, BackgroundHook, BackgroundOptions } from "./background-types.ts";
import type { CheckpointOptions, CheckpointsFeature, ChronicleHook } from "./checkpoint-types.ts";
import type { CostOptions, CostsFeature, CostsHook } from "./cost-types.ts";
import { clearRequests, DataDescription, type InputDescription } from "./description.ts";
import { type Build, Inputs, type StaticPart } from "./inputs.ts";
import type { LiveFeature, LiveHook, LiveOptions } from "./live-types.ts";
import { openPipeline, type PipelineSource } from "./open.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Registry } from "./registry.ts";
import { onceEach } from "./reporter.ts";
import type { ScriptsFeature } from "./script-types.ts";
import type { SimulationSteering, SteeringFeature } from "./steering-types.ts";
import { poolFor } from "./threads.ts";

export interface ProcessorOptions extends CostOptions {
  /** Where relative file names lead. By default, the current folder. */
  readonly outputDirectory?: string;
  /** The names of the simulation's inputs. With them, a pipeline that names another is refused when it is added. */
  readonly inputs?: readonly string[];
  /** Throws when a pipeline fails. By default the failure is reported once, and the run goes on. */
  readonly strict?: boolean;
  /** Also checks every offset and point index of each grid handed over. It needs the feature ThoroughChecks. */
  readonly thorough?: boolean;
  /** By default, all ranks if an MPI launcher started several, and else this process alone. */
  readonly communicator?: Communicator;
  /** Receives each distinct failure. By default the first rank prints it to standard error. */
  readonly onError?: (error: CatalyzeError) => void;
  /** Receives each distinct warning. By default the first rank prints it to standard error. */
  readonly onWarning?: (warning: CatalyzeError) => void;
  /** Receives the time that a node took, without that of its inputs. */
  readonly onTiming?: (id: string, milliseconds: number) => void;
  /** Lets `catalyze live` watch, pause and change the run. It needs the feature Live. By default, as CATALYZE_LIVE says. */
  readonly live?: boolean | LiveOptions;
  /** The threads of each rank. More than one needs the feature Fast. By default CATALYZE_THREADS, or the cores that this rank has to itself. */
  readonly threads?: number;
  /** Lets XMLWriter copy its result into a queue and return, while a thread writes it. It needs the feature BackgroundWriting. */
  readonly backgroundWriting?: boolean | BackgroundOptions;
}

export interface PipelineOptions {
  /** Values for a pipeline file's parameters, or for a script to read. */
  readonly parameters?: Parameters;
}

/** Names a pipeline that was added, so that it can be removed. */
export type PipelineHandle = symbol;

export interface StepInfo {
  readonly step: number;
  /** By default, the step. */
  readonly time?: number;
  readonly forceOutput?: boolean;
  readonly userData?: unknown;
}

/** Builds a grid. It may leave out the fields that `input.needsField` turns down. */
export type GridBuilder = (input: InputDescription) => DataObject;

/** A closure in `process` itself would cost every idle step an allocation. */
function byName(builders: Readonly<Record<string, GridBuilder>>): Build {
  return (input) => builders[input.name]?.(input);
}

interface Entry {
  readonly handle: PipelineHandle;
  readonly pipeline: Pipeline;
  due: boolean;
  checked: boolean;
  /** The step at which its run seems to start, until its series have been rewound to there. */
  origin?: number;
  /** From the step before that. */
  gap?: number;
}

/** All of a processor but its algorithms, which it is given. */
export class BaseProcessor {
  readonly #registry: Registry;
  readonly #options: ProcessorOptions;
  readonly #runtime: Runtime;
  readonly #inputs: Inputs;
  readonly #background?: BackgroundHook;
  readonly #report: (error: CatalyzeError) => void;
  /** @internal */
  readonly live?: LiveHook;
  /** @internal */
  readonly chronicle?: ChronicleHook;
  /** @internal */
  readonly costs?: CostsHook;
  /** @internal The pipelines that the next request is for. By default, all. */
  protected chosen?: readonly PipelineHandle[];
  #entries: Entry[] = [];
  /** The description of the last request, until its step has been run. */
  #requested?: DataDescription;
  #requestedStep = 0;
  #ownDescription?: DataDescription;

  /** @internal */
  constructor(registry: Registry, options: ProcessorOptions, monitor?: Monitor) {
    checkNames("Processor has no option", Object.keys(options), [
      "outputDirectory",
      "inputs",
      "strict",
      "thorough",
      "communicator",
      "onError",
      "onWarning",
      "onTiming",
      "live",
      "threads",
      "backgroundWriting",
      "maxOverhead",
      "costReport",
    ]);
    const { communicator = launchedWorld(registry.find("Mpi")), outputDirectory = ".", onTiming } = options;
    const print = (problem: CatalyzeError): void => {
      if (communicator.rank === 0) console.error(`catalyze: ${problem.message}`);
    };
    this.#registry = registry;
    this.#options = options;
    this.#report = onceEach(options.onError ?? print);
    const warn = onceEach(options.onWarning ?? print);
    this.#runtime = {
      communicator,
      outputDirectory: resolve(outputDirectory),
      feature: registry.feature,
      available: registry.available,
      pool: poolFor(registry, options.threads, { communicator, warn }),
      geometry: new GeometryCache(),
      states: new WeakMap(),
      shared: new Map(),
      pipelines: new Set(),
      monitor,
      lastingResults: new WeakMap(),
      warn,
      onTiming,
    };
    this.#inputs = new Inputs(this.#runtime, !!options.thorough);
    if (registry.available.includes("Checkpoints"))
      this.chronicle = registry.feature<CheckpointsFeature>("Checkpoints", "").attach(this.#runtime);
    if (options.maxOverhead || options.costReport || registry.available.includes("Costs"))
      this.costs = registry.feature<CostsFeature>("Costs", "This processor").attach(options, this.#runtime);
    // Batch systems warn with this signal. Unless something listens for it, Node answers by opening its debugger.
    if (process.listenerCount("SIGUSR1") === 0) process.on("SIGUSR1", () => {});
    const { backgroundWriting, live = process.env.CATALYZE_LIVE } = options;
    if (backgroundWriting) {
      this.#background = registry
        .feature<BackgroundFeature>("BackgroundWriting", "This processor")
        .attach(backgroundWriting, this.#runtime);
    }
    try {
      if (live && live !== "0") {
        const feature = registry.feature<LiveFeature>("Live", "Watching a run");
        onlyFor({ feature: "Live" });
        this.live = feature.attach(live, this.#runtime, registry.algorithms, registry.available);
      }
    } catch (error) {
      if (options.live) throw error;
      // A variable that was left in the environment must not cost a run its output.
      this.#runtime.warn(inContext(error, "CATALYZE_LIVE is ignored: "));
    }
  }

  /** The values that scripts and the Live page may change, and the results of pipelines. It needs the feature Steering. */
  get steering(): SimulationSteering {
    return this.#registry.feature<SteeringFeature>("Steering", "processor.steering").boardOf(this.#runtime);
  }

  /** Adds a pipeline, and throws at once if anything in it is wrong. */
  addPipeline(source: PipelineSource, options: PipelineOptions = {}): PipelineHandle {
    return this.#add(() => this.#open(source, options));
  }

  /** Adds a script module: one that exports `coProcess`, or has a pipeline as its default export. */
  async addScript(file: string, options: PipelineOptions = {}): Promise<PipelineHandle> {
    const scripts = this.#registry.feature<ScriptsFeature>("Scripts", "A script");
    onlyFor({ feature: "Scripts" });
    const [loaded] = await Promise.allSettled([scripts.load(file)]);
    return this.#add(() => {
      if (loaded.status === "rejected") throw loaded.reason;
      return this.#open(loaded.value, options, file);
    });
  }

  removePipeline(handle: PipelineHandle): void {
    const removed = this.#entries.filter((entry) => entry.handle === handle);
    this.#entries = this.#entries.filter((entry) => entry.handle !== handle);
    this.#fail(this.#close(removed));
  }

  removeAllPipelines(): void {
    this.#fail(this.#close(this.#entries.splice(0)));
  }

  /**
   * Promises that an input's geometry, or all of it, stays as it is, so that what pipelines derive from it is kept.
   * Call it again whenever that part has changed.
   */
  declareStatic(part: StaticPart, input = "input"): void {
    if (part !== "geometry" && part !== "all") {
      refuse(
        `declareStatic() has no part ${quote(part)}`,
        'Give "geometry" or "all", then the input\'s name',
      );
    }
    this.#inputs.declareStatic(input, part);
    this.#requested = undefined;
  }

  /** Says whether any pipeline is due, and marks in the description which grids and fields that takes. */
  requestDataDescription(description: DataDescription): boolean {
    if (!Number.isInteger(description.step) || !Number.isFinite(description.time)) {
      refuse(
        `Cannot run step ${quote(description.step)} at time ${quote(description.time)}`,
        "Give a whole number as the step, and a finite time",
      );
    }
    clearRequests(description);
    this.chronicle?.note(description);
    let anyDue = !!this.live?.request(description);
    for (let at = 0; at < this.#entries.length; at++) {
      const entry = this.#entries[at];
      this.#follow(entry, description);
      entry.due = this.chosen?.includes(entry.handle) !== false && entry.pipeline.request(description);
      anyDue ||= entry.due;
    }
    // A write that failed in the background makes a step due, so that its result can tell of it.
    if (this.#background?.poll()) anyDue = true;
    if (anyDue) {
      this.costs?.begin();
      this.#inputs.adjustRequests(description);
    } else description.forceOutput = false;
    this.#requested = description;
    this.#requestedStep = description.step;
    return anyDue;
  }

  /** Runs what is due, and says whether all of it succeeded. Once it returns, the simulation may change its arrays. */
  coProcess(description: DataDescription): boolean {
    if (this.#requested !== description || this.#requestedStep !== description.step) {
      this.requestDataDescription(description);
    }
    return this.#run(description);
  }

  #run(description: DataDescription, build?: Build): boolean {
    this.#requested = undefined;
    const due = this.#entries.filter((entry) => entry.due);
    if (due.length === 0 && !this.live?.due) return this.#fail([]);
    const failures = this.#entries.flatMap((entry) => this.#rewind(entry));
    const inputs = this.#inputs.receive(description, build);
    for (const { pipeline } of due) failures.push(...pipeline.run(description, inputs));
    this.live?.run(description, inputs);
    description.forceOutput = false;
    this.#runtime.pool.trim();
    this.costs?.end();
    return this.#fail(failures);
  }

  /**
   * A whole step in one call, which builds a grid only when it is needed. Give one builder for the input called
   * "input", or one for each input by name. Says whether all that was due succeeded.
   */
  process(info: StepInfo, grids: GridBuilder | Readonly<Record<string, GridBuilder>>): boolean {
    // Looking each key up in the list would double the cost of an idle step.
    for (const key in info) {
      if (key !== "step" && key !== "time" && key !== "forceOutput" && key !== "userData")
        checkNames(
          "The first argument of process() has no key",
          [key],
          ["step", "time", "forceOutput", "userData"],
        );
    }
    const single = typeof grids === "function";
    this.#ownDescription ??= new DataDescription(single ? undefined : Object.keys(grids));
    const description = this.#ownDescription;
    description.setTimeData(info.time ?? info.step, info.step);
    description.forceOutput = !!info.forceOutput;
    description.userData = info.userData;
    if (!this.requestDataDescription(description)) return true;
    try {
      return this.#run(description, single ? grids : byName(grids));
    } finally {
      for (const input of description.inputs) input.grid = undefined;
    }
  }

  /** Waits until all that is being written in the background is whole and listed. Says whether it succeeded. */
  wait(): boolean {
    this.#background?.wait();
    return this.#fail([]);
  }

  /**
   * Saves what the pipelines remember under the output folder, for a run that starts at the next step. Call it on all
   * ranks, after a step. Says whether it succeeded. It needs the feature Checkpoints.
   */
  checkpoint(options: CheckpointOptions = {}): boolean {
    this.costs?.begin();
    const isWritten = this.wait();
    try {
      if (!this.chronicle) throw notInRuntime("Checkpoints", "It needs ");
      this.chronicle.save(options);
    } catch (error) {
      return this.#fail([inContext(error, "No checkpoint was saved: ", { failure: true })]);
    } finally {
      this.costs?.end();
    }
    return isWritten;
  }

  /** Waits for what is being written, removes all pipelines, and lets go of all memory. */
  finalize(): void {
    this.costs?.begin();
    this.#background?.wait();
    this.live?.finalize();
    const failures = this.#close(this.#entries.splice(0));
    this.#background?.stop();
    this.costs?.report();
    this.#inputs.clear();
    this.#runtime.pool.trim(0);
    this.#fail(failures);
  }

  #open(source: unknown, options: PipelineOptions, file?: string): Pipeline {
    const method = file === undefined ? "addPipeline" : "addScript";
    checkNames(`${method}() has no option`, Object.keys(options), ["parameters"]);
    const open = this.live?.open ?? openPipeline;
    const { inputs } = this.#options;
    const { algorithms } = this.#registry;
    return open(source, { ...options, file, inputs, algorithms }, this.#runtime);
  }

  #add(open: () => Pipeline): PipelineHandle {
    const pipeline = together(this.#runtime.communicator, open);
    this.#runtime.pipelines.add(pipeline);
    this.live?.list(pipeline);
    const handle = Symbol("pipeline");
    this.#entries.push({ handle, pipeline, due: false, checked: false });
    this.#requested = undefined;
    return handle;
  }

  /**
   * A lone step may be only a question, such as one for step 0 before the simulation has read its own checkpoint. So
   * nothing of an earlier run is dropped until the next step follows, or two more at equal gaps, or one is run.
   */
  #follow(entry: Entry, { step, inputs }: DataDescription): void {
    const { checked, origin } = entry;
    if (origin === undefined ? !checked || step < this.#requestedStep : step !== origin) {
      const gap = step - (origin ?? Number.NaN);
      const isSteady = gap > 0 && gap === entry.gap;
      entry.origin = isSteady ? step - 2 * gap : gap === 1 ? origin : step;
      entry.gap = gap;
      if (isSteady || gap === 1) this.#fail(this.#rewind(entry));
    }
    if (checked) return;
    entry.checked = true;
    this.#fail(entry.pipeline.checkInputs(inputs.map((input) => input.name)));
  }

  #rewind(entry: Entry): CatalyzeError[] {
    const { origin } = entry;
    if (origin === undefined) return [];
    entry.origin = undefined;
    this.#background?.wait();
    return entry.pipeline.rewind(origin);
  }

  #close(entries: readonly Entry[]): CatalyzeError[] {
    return entries.flatMap(({ pipeline }) => {
      this.#runtime.pipelines.delete(pipeline);
      return pipeline.finalize();
    });
  }

  /** Tells of these failures, and of those in the background. Says whether there were none. */
  #fail(own: readonly CatalyzeError[]): boolean {
    const failures = this.#background?.withFailures(own) ?? own;
    if (this.#options.strict && failures.length > 0) throw failures[0];
    for (const failure of failures) this.#report(failure);
    return failures.length === 0;
  }
}
