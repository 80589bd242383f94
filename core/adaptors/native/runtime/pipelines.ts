// The processor of a simulation in another process: its pipelines, when they may be due, and what failed.

import { resolve } from "node:path";
import type { BackgroundFeature, BackgroundOptions } from "../../../coprocessing/background-types.ts";
import type { CostOptions } from "../../../coprocessing/cost-types.ts";
import type { DataDescription } from "../../../coprocessing/description.ts";
import type { LiveOptions } from "../../../coprocessing/live-types.ts";
import { writersOf } from "../../../coprocessing/open.ts";
import { BaseProcessor, type PipelineHandle } from "../../../coprocessing/processor.ts";
import type { Registry } from "../../../coprocessing/registry.ts";
import type { SteeredValue, SteeringBoard } from "../../../coprocessing/steering-types.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { PipelineNode } from "../../../pipeline/declaration.ts";
import type { Moment } from "../../../pipeline/execute.ts";
import type { Monitor } from "../../../pipeline/monitor.ts";
import type { Parameters } from "../../../pipeline/parameters.ts";
import { EVERY_STEP, type Timetable, timetableOf, timetablesOf, type WriterTimetable } from "./timetables.ts";

/** A new grid comes after the request. That must not make the processor ask again, since a script may keep count. */
class AskedProcessor extends BaseProcessor {
  ask(description: DataDescription, chosen?: readonly PipelineHandle[]): boolean {
    this.chosen = chosen;
    return super.requestDataDescription(description);
  }

  override requestDataDescription(): boolean {
    return true;
  }
}

/** The processor finds where a run starts from so many steps, so it must see them even if they are idle. */
const FIRST_STEPS = 3;

/** What a runtime leaves with the library, for one that takes its place. */
export interface Memo {
  /** The step after the last checkpoint, or else the first of the job. */
  readonly resumesAt?: Moment;
  readonly steered?: Readonly<Record<string, SteeredValue>>;
  readonly tallies?: object;
}

export interface RunSettings extends CostOptions {
  readonly outputDirectory?: string;
  /** That of the runtime that was lost. */
  readonly memo?: Memo;
  readonly monitor?: Monitor;
}

export class Pipelines {
  /** The names of the inputs, where they are known before the first pipeline. */
  inputs?: readonly string[];
  timetableFor = (writer: PipelineNode): WriterTimetable => ({ timetables: [timetableOf(writer)] });
  readonly #registry: Registry;
  readonly #ranks: Communicator;
  readonly #settings: RunSettings;
  /** Each pipeline's writers and accumulators. A script has none that are known. */
  readonly #writers = new Map<PipelineHandle, WriterTimetable[] | undefined>();
  /** The failures that the processor has reported. It reports each just once. */
  readonly #failures: CatalyzeError[] = [];
  /** Made when it is first needed, since Live can be turned on until then. */
  #made?: AskedProcessor;
  #chosen?: readonly PipelineHandle[];
  #stepsToSee = FIRST_STEPS;
  #lastStep = -Infinity;
  #backgroundWriting?: BackgroundOptions;
  /** Whether idle steps should look after the files that are being written. */
  #awaitsFiles?: () => boolean;

  constructor(registry: Registry, ranks: Communicator, settings: RunSettings) {
    this.#registry = registry;
    this.#ranks = ranks;
    this.#settings = { ...settings, outputDirectory: resolve(settings.outputDirectory ?? ".") };
  }

  get processor(): AskedProcessor {
    this.#made ??= this.#makeProcessor();
    return this.#made;
  }

  get board(): SteeringBoard | undefined {
    return this.#registry.available.includes("Steering")
      ? (this.#made?.steering as SteeringBoard)
      : undefined;
  }

  get memo(): Memo {
    const steered = this.board?.values.map(({ name, value }) => [name, value]) ?? [];
    return {
      resumesAt: this.#made?.chronicle?.resumesAt,
      steered: { ...this.#settings.memo?.steered, ...Object.fromEntries(steered) },
      tallies: this.#made?.costs?.tallies,
    };
  }

  /** The library keeps the time, since it knows for how long the simulation was held up. */
  setClock(elapsed: number, spent: number): void {
    this.#made?.costs?.setClock(elapsed, spent);
  }

  get isEmpty(): boolean {
    return this.#writers.size === 0;
  }

  /** They hold until the next command. */
  get timetables(): readonly Timetable[] {
    if (!this.#made || this.#awaitsFiles?.()) return [EVERY_STEP];
    const { live, chronicle } = this.#made;
    if (this.#stepsToSee > 0 || chronicle?.isSettled === false) return [EVERY_STEP];
    if (live) return timetablesOf(live.agenda());
    return [...this.#writers.values()].flatMap(
      (writers) => writers?.flatMap((writer) => writer.timetables) ?? [EVERY_STEP],
    );
  }

  /** Before the processor is made. Where steps overlap, an idle step that asked the runtime would wait for the last. */
  writeInBackground(options: BackgroundOptions, overlaps: boolean): void {
    const { isBusy } = this.#registry.feature<BackgroundFeature>(
      "BackgroundWriting",
      "Writing in the background",
    );
    this.#backgroundWriting = options;
    if (!overlaps) this.#awaitsFiles = isBusy;
  }

  enableLive(options: LiveOptions): void {
    if (this.#made) {
      throw new CatalyzeError("It is too late to turn Live on.", {
        remedy: "Do so once, before the first pipeline and the first step.",
      });
    }
    this.#made = this.#makeProcessor(options);
  }

  /** Collective. */
  async add(source: string, parameters: Parameters): Promise<PipelineHandle> {
    const { processor } = this;
    const note = (handle: PipelineHandle, writers?: WriterTimetable[]): PipelineHandle => {
      this.#writers.set(handle, writers);
      return handle;
    };
    if (/\.[cm]?js$/i.test(source)) return note(await processor.addScript(source, { parameters }));
    if (processor.live) return note(processor.addPipeline(source, { parameters }));
    const warn = (warning: CatalyzeError): void => this.print(warning);
    const { algorithms, feature } = this.#registry;
    const writers = together(this.#ranks, (communicator) =>
      writersOf(source, { parameters, algorithms }, { warn, communicator, feature }),
    );
    return note(processor.addPipeline(writers), writers.map(this.timetableFor));
  }

  /** Says whether anything is due, and marks in the description what that takes. By default all pipelines count. */
  ask(description: DataDescription, chosen?: readonly PipelineHandle[]): boolean {
    this.#chosen = chosen;
    this.#stepsToSee = description.step < this.#lastStep ? FIRST_STEPS - 1 : this.#stepsToSee - 1;
    this.#lastStep = description.step;
    return this.processor.ask(description, chosen);
  }

  /** Collective. Runs what `ask` found due, and throws if any of it failed. */
  run(description: DataDescription): void {
    const known = this.#failures.length;
    for (const [handle, writers] of this.#writers) {
      if (this.#chosen && !this.#chosen.includes(handle)) continue;
      for (const writer of writers ?? []) writer.serve?.(description);
    }
    if (!this.processor.coProcess(description)) throw this.#failureSince(known, `Step ${description.step}`);
  }

  /** Collective. Throws if a file that was written in the background failed. */
  wait(): void {
    const known = this.#failures.length;
    if (this.#made?.wait() === false) throw this.#failureSince(known, "A write");
  }

  /** Collective. `last` is the last step of all, and `stride` the greatest gap between two. */
  checkpoint(last: Moment, stride: number): void {
    const known = this.#failures.length;
    this.processor.chronicle?.pass(last, stride);
    if (!this.processor.checkpoint()) throw this.#failureSince(known, "A checkpoint");
  }

  finalize(): void {
    const known = this.#failures.length;
    const isWritten = this.#made?.wait() !== false;
    this.#made?.finalize();
    if (!isWritten || this.#failures.length > known) throw this.#failureSince(known, "A write");
  }

  #failureSince(known: number, subject: string): CatalyzeError {
    const reason = `${subject} failed like an earlier one. The last new failure was this:`;
    return this.#failures[known] ?? new CatalyzeError(reason, { remedy: this.#failures.at(-1)?.message });
  }

  print(problem: CatalyzeError): void {
    if (this.#ranks.rank === 0) console.error(`catalyze: ${problem.message}`);
  }

  #makeProcessor(live?: LiveOptions): AskedProcessor {
    const { memo, monitor, ...settings } = this.#settings;
    const onError = (error: CatalyzeError): void => {
      this.#failures.push(error);
      this.print(error);
    };
    const options = {
      communicator: this.#ranks,
      inputs: this.inputs,
      live,
      backgroundWriting: this.#backgroundWriting,
    };
    const processor = new AskedProcessor(this.#registry, { ...settings, ...options, onError }, monitor);
    processor.live?.markNative(!!memo);
    if (memo?.resumesAt) processor.chronicle?.replace(memo.resumesAt);
    if (memo?.tallies && processor.costs) processor.costs.tallies = memo.tallies;
    if (memo?.steered && this.#registry.available.includes("Steering"))
      (processor.steering as SteeringBoard).inherited = memo.steered;
    return processor;
  }
}
