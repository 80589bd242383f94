// What a processor knows of the feature BackgroundWriting.
import type { CatalyzeError } from "../diagnostics/problem.ts";
import type { Runtime } from "../pipeline/execute.ts";
import type { Feature } from "../pipeline/feature.ts";

export interface BackgroundOptions {
  /** The most memory that waiting files may take on each rank. A step that finds it full waits. By default 256. */
  readonly queueMegabytes?: number;
}

/** @internal `poll`, `wait` and `stop` are collective. */
export interface BackgroundHook {
  /** Lists what all ranks have finished, without waiting. Says whether there are failures to tell. */
  poll(): boolean;
  /** Hands over the failures that are not told yet, before these later ones. */
  withFailures(later: readonly CatalyzeError[]): CatalyzeError[];
  /** Waits for all output. */
  wait(): void;
  /** Waits for all output, and lets go of the thread and the queue until they are next needed. */
  stop(): void;
}

export interface BackgroundFeature extends Feature {
  readonly feature: "BackgroundWriting";
  /** @internal Whether some output of this process is not listed yet, or its failure not told. All ranks agree on it. */
  isBusy(): boolean;
  /** @internal */
  attach(options: true | BackgroundOptions, runtime: Runtime): BackgroundHook;
}
