// All that the processor, scripts and Live know of steering.
import type { Communicator } from "../parallel/communicator.ts";
import type { Run } from "../pipeline/context.ts";
import type { Feature } from "../pipeline/feature.ts";

/** A number, a switch, or a list of numbers that keeps its length. */
export type SteeredValue = number | boolean | readonly number[];

/** A value that a simulation lets others change. The limits hold for each number of a list. */
export interface Steerable<Value extends SteeredValue = SteeredValue> {
  readonly default: Value;
  readonly min?: number;
  readonly max?: number;
  /** Takes only whole numbers. */
  readonly integer?: boolean;
  /** Shown beside its field on the Live page. */
  readonly description?: string;
}

/** A declared value as it is now. */
export interface Steered<Value extends SteeredValue = SteeredValue> extends Steerable<Value> {
  readonly name: string;
  readonly value: Value;
}

/** One array of what a SteeringResult last handed back. All ranks hold the same. */
export interface ResultArray {
  readonly name: string;
  /** When it was measured. */
  readonly step: number;
  readonly time: number;
  readonly components: number;
  /** Tuple after tuple. */
  readonly values: readonly number[];
}

/** What flows back to a simulation. It changes only within a step, and alike on all ranks. */
export interface SimulationSteering {
  /** Declares a value, alike on all ranks. The `value` of what it returns is always the present one. */
  declare(name: string, steerable: Steerable<number>): Steered<number>;
  declare(name: string, steerable: Steerable<boolean>): Steered<boolean>;
  declare(name: string, steerable: Steerable<readonly number[]>): Steered<readonly number[]>;
  get(name: string): SteeredValue;
  /** An array of a SteeringResult, or nothing until that has run. `array` may be left out if it has just one. */
  result(name: string, array?: string): ResultArray | undefined;
}

export interface ScriptSteering {
  get(name: string): SteeredValue;
  /** Takes effect on all ranks once the script has returned. One rank may do it for all, but ranks must not disagree. */
  set(name: string, value: SteeredValue): void;
}

/** @internal The values and results of one run. */
export interface SteeringBoard extends SimulationSteering {
  /** The values that a lost runtime had. They take the place of the defaults. */
  inherited: Readonly<Record<string, SteeredValue>>;
  /** Rises with every change of a value or a result. */
  readonly revision: number;
  readonly values: readonly Steered[];
  readonly results: ReadonlyMap<string, readonly ResultArray[]>;
  /** Changes a value at once, or throws. All ranks must do the same. */
  set(name: string, value: unknown): void;
  publish(name: string, arrays: readonly ResultArray[]): void;
  /** For one run of a script. */
  readonly forScript: ScriptSteering;
  /** Applies what a script has set on any rank. Collective. */
  settle(communicator: Communicator): void;
  /** Drops what a script has set and not settled. */
  discard(): void;
}

/** @internal A declaration as the C library writes it. `kind` is a constant of catalyze.h. */
export interface FlatSteerable {
  readonly name: string;
  readonly kind: number;
  readonly defaults: readonly number[];
  readonly min?: readonly [number];
  readonly max?: readonly [number];
  readonly description?: string;
}

/** @internal One of the things that the C library keeps a copy of. */
export interface Reading {
  /** The last three are nodes of a Conduit tree, whose name is their path. */
  readonly kind: "value" | "result" | "floats" | "integers" | "text";
  readonly name: string;
  /** A result's array, or a node's text. */
  readonly label?: string;
  readonly values?: readonly number[];
  readonly components?: number;
  readonly step?: number;
  readonly time?: number;
}

export interface SteeringFeature extends Feature {
  readonly feature: "Steering";
  /** @internal A run has one board, which the first to ask makes. */
  boardOf(run: Run): SteeringBoard;
  /** @internal */
  declareFlat(board: SteeringBoard, given: FlatSteerable): void;
  /** @internal The readings as the C library takes them. By default they are the board's values and results. */
  flatten(board: SteeringBoard, readings?: Reading[]): [kind: number, bytes: Uint8Array][];
}

/** @internal The board of a run, if anything has used it. It needs no feature. */
export function existingBoard({ shared }: Run): SteeringBoard | undefined {
  return shared.get("Steering") as SteeringBoard | undefined;
}
