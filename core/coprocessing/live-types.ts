// All that the processor knows of Live.
import type { PipelineNode } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import type { Feature } from "../pipeline/feature.ts";
import type { DataDescription } from "./description.ts";
import type { OpenOptions } from "./open.ts";
import type { Pipeline } from "./pipeline.ts";

export interface LiveOptions {
  /** The file in which `catalyze live` leaves its address. By default, what CATALYZE_LIVE names, or ~/.catalyze/live.json. */
  readonly file?: string;
  /** The first step waits up to this many seconds for a page, and pauses if one comes. By default CATALYZE_LIVE_WAIT, or 0. */
  readonly wait?: number;
}

/** For a caller that skips idle steps without asking the processor. It holds until the next request. */
export interface Agenda {
  /** Ask about any step that is not after the first of these and before the second. */
  readonly quietSteps: readonly [after: number, before: number];
  /** Ask about any step from this time on. */
  readonly quietUntil: number;
  /** The writers of all pipelines as they are now. */
  readonly writers: readonly PipelineNode[];
  /** Some pipeline is a script, which decides for itself. */
  readonly hasScript: boolean;
}

/** @internal */
export interface LiveHook {
  /** The answer to the last request. */
  readonly due: boolean;
  /** Stands in for `openPipeline`. */
  readonly open: (source: unknown, options: OpenOptions, runtime: Runtime) => Pipeline;
  /** Takes what `open` gave, once it has succeeded on all ranks. */
  list(pipeline: Pipeline): void;
  /** Comes before the pipelines are asked, since it may replace them. */
  request(description: DataDescription): boolean;
  /** Comes after the pipelines have run. It returns only when a pause is over. */
  run(description: DataDescription, inputs: StepInputs): void;
  agenda(): Agenda;
  /** Has each status say that the native library is the caller. A runtime that replaces a lost one waits for no page. */
  markNative(isReplacement: boolean): void;
  finalize(): void;
}

export interface LiveFeature extends Feature {
  readonly feature: "Live";
  /** @internal A text is the value of CATALYZE_LIVE. The registry holds this feature, so it is given and not imported. Collective. */
  attach(
    setting: true | string | LiveOptions,
    runtime: Runtime,
    algorithms: OpenOptions["algorithms"],
    available: readonly string[],
  ): LiveHook | undefined;
}
