// What the processor knows of the feature Checkpoints.
import type { PipelineNode } from "../pipeline/declaration.ts";
import type { Moment, Runtime } from "../pipeline/execute.ts";
import type { Feature } from "../pipeline/feature.ts";
import type { Timetable } from "../pipeline/timetable.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Script } from "./script-types.ts";

export interface CheckpointOptions {
  /** How many checkpoints stay on the disk, this one among them. By default CATALYZE_KEPT_CHECKPOINTS, or 3. */
  readonly keep?: number;
}

export interface ChronicleHook extends NonNullable<Runtime["chronicle"]> {
  /** Whether it is done with the start of the run, so that it need not see the steps on which nothing is due. */
  readonly isSettled: boolean;
  /** Where a run that takes this one's place finds a checkpoint: after the last that was saved, or else at its start. */
  readonly resumesAt?: Moment;
  /** Hears of each step before the pipelines do, and takes up a checkpoint at the first. Collective. */
  note(moment: Moment): void;
  /** The run takes the place of a lost one, which could have gone on at `resumesAt`. The steps between are missing. */
  replace(resumesAt: Moment): void;
  /** Tells of steps that went by unseen: the last of them, and the greatest gap between two. */
  pass(moment: Moment, stride: number): void;
  /** The pipeline of these writers and accumulators, with a past. */
  graph(
    roots: readonly PipelineNode[],
    runtime: Runtime,
    timetableOf: (node: PipelineNode) => Timetable,
  ): Pipeline;
  /** A script's pipeline, with a past. */
  script(script: Script, file: string | undefined, running: Pipeline, runtime: Runtime): Pipeline;
  /** Throws, or warns, if a script reads a node with a past that it has not declared. */
  checkDeclared(sources: readonly (PipelineNode | string)[]): void;
  /** Collective. */
  save(options: CheckpointOptions): void;
}

export interface CheckpointsFeature extends Feature {
  readonly feature: "Checkpoints";
  /** @internal */
  attach(runtime: Runtime): ChronicleHook;
}

export function chronicleOf({ chronicle }: Runtime): ChronicleHook | undefined {
  return chronicle as ChronicleHook | undefined;
}
