import type { Bounds, DataObject } from "../data/dataset.ts";
import type { PipelineNode, Upstream } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import type { Feature } from "../pipeline/feature.ts";
import type { Parameters } from "../pipeline/parameters.ts";
import type { ArrayName } from "../pipeline/property-types.ts";
import type { DataDescription } from "./description.ts";
import type { Pipeline } from "./pipeline.ts";
import type { ScriptSteering } from "./steering-types.ts";

type Source = Upstream | DataObject;

/** What a script can ask during a step. A source is a node, an input's name, or data of the script's own. All ranks must ask alike. */
export interface ScriptContext {
  readonly rank: number;
  /** The number of ranks. */
  readonly size: number;
  readonly outputDirectory: string;
  readonly parameters: Parameters;
  /** The values that the simulation has declared. It needs the feature Steering. */
  readonly steering: ScriptSteering;
  /** This rank's part of the data. What it shares with the simulation is valid only during this step. */
  data(source: Source): DataObject;
  /** The least and greatest x, y and z over all ranks. */
  bounds(source: Source): Bounds;
  /** The least and greatest value over all ranks: of a scalar, of a vector's length, or of one component. */
  range(source: Source, array: ArrayName, component?: number): [number, number];
  /** Runs writers now. The script has chosen the step, so of their schedule only `when` counts. */
  write(...writers: PipelineNode[]): void;
}

export interface Script {
  /** The nodes with a past: those that accumulate, and charts over time. It needs the feature Checkpoints. */
  readonly nodesOverTime?: readonly PipelineNode[];
  /** Plain data of the script's own, whose members a checkpoint saves and a restart puts back. */
  readonly checkpointState?: object;
  /** @internal No result is lost with its state. */
  readonly stateIsSchedule?: boolean;
  /** Says whether to run on this step. If it requests no input, it gets all of them, with all fields. */
  requestDataDescription?(description: DataDescription, parameters: Parameters): boolean;
  coProcess(description: DataDescription, context: ScriptContext): void;
  finalize?(): void;
}

export interface ScriptsFeature extends Feature {
  readonly feature: "Scripts";
  /** @internal What a script module offers. */
  load(file: string): Promise<unknown>;
  /** @internal */
  open(script: Script, parameters: Parameters, file: string | undefined, runtime: Runtime): Pipeline;
}
