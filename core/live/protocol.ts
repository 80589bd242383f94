// What a simulation and a viewer say to each other. Commands travel as JSON, and reports as `pack` makes them.
import type { Steered } from "../coprocessing/steering-types.ts";
import type { Role, ValueType } from "../data/array.ts";
import type { Association } from "../data/attributes.ts";
import type { Bounds, DataObject, PolyData, Table } from "../data/dataset.ts";
import type { ValuePath } from "../diagnostics/problem.ts";
import type { Declaration } from "../pipeline/declaration.ts";
import type { PipelineDefinition } from "../pipeline/load.ts";

/** A node of a pipeline, or, with no `pipeline`, an input of the simulation. */
export interface NodeAddress {
  readonly pipeline?: number;
  readonly node: string;
}

export interface Watch extends NodeAddress {
  /** Asks for the content too, and not only for the summary. */
  readonly content: boolean;
}

export type Breakpoint = { readonly step: number } | { readonly time: number };

export type Command =
  /** Replaces a pipeline, or adds one if `pipeline` is absent. It is answered by a `Verdict` with the same ticket. */
  | {
      readonly type: "edit";
      readonly ticket: number;
      readonly pipeline?: number;
      readonly definition: PipelineDefinition;
    }
  /** Changes a value that the simulation has declared. It is answered as an edit is. */
  | { readonly type: "steer"; readonly ticket: number; readonly name: string; readonly value: unknown }
  /** Removes a pipeline that an edit has added. */
  | { readonly type: "remove"; readonly pipeline: number }
  /** Has each status from now on describe these algorithms, which the viewer does not know. */
  | { readonly type: "describe"; readonly names: readonly string[] }
  /** Replaces the list of what is watched. */
  | { readonly type: "watch"; readonly watches: readonly Watch[] }
  /** Replaces the list of breakpoints. One that is reached leaves the list. */
  | { readonly type: "breakpoints"; readonly breakpoints: readonly Breakpoint[] }
  | { readonly type: "pause" | "advance" | "resume" };

/**
 * From the server to the simulation: once the wire is open, whenever a page comes or goes, and as a heartbeat.
 * The simulation reports nothing while there is no page, and tells all again whenever the number changes.
 */
export interface Presence {
  readonly type: "presence";
  readonly pages: number;
}

/** From the server to a simulation that it turns away. It takes at most 1000 bytes. */
export interface Refusal {
  readonly type: "refusal";
  readonly problem: Problem;
}

export interface Problem {
  readonly reason: string;
  readonly remedy?: string;
  /** Leads to the offending value in the definition. */
  readonly path?: ValuePath;
}

export interface NodeState {
  readonly id: string;
  readonly type: string;
  readonly inputs: readonly string[];
  /** Of its last run, on the slowest rank. */
  readonly milliseconds?: number;
  readonly problem?: Problem;
}

export interface PipelineState {
  readonly id: number;
  readonly label: string;
  /** Rises with each edit that is accepted. */
  readonly revision: number;
  /** As it was written, with its parameters' present values. Absent for a pipeline that cannot be edited. */
  readonly definition?: PipelineDefinition;
  readonly nodes: readonly NodeState[];
  /** A viewer has added it, and may remove it. */
  readonly isAdded?: boolean;
}

/** A declaration without its functions. */
export type Outline = Pick<Declaration, "name" | "role" | "memory" | "ports" | "produces" | "properties">;

export interface Status {
  readonly type: "status";
  readonly step: number;
  readonly time: number;
  readonly paused: boolean;
  readonly breakpoints: readonly Breakpoint[];
  readonly ranks: number;
  /** The simulation uses the library for C, Fortran and Python, so its runtime needs the edition `native`. */
  readonly isNative?: boolean;
  readonly inputs: readonly string[];
  /** The algorithms and features that this runtime has. */
  readonly available: readonly string[];
  /** The algorithms that "describe" has named. Absent before that. */
  readonly described?: readonly Outline[];
  readonly pipelines: readonly PipelineState[];
  /** The values that the simulation has declared, if it has any steering. */
  readonly steered?: readonly Steered[];
}

export interface Verdict {
  readonly type: "verdict";
  readonly ticket: number;
  /** Absent if the edit was accepted. */
  readonly problem?: Problem;
}

export interface ArrayFigures {
  readonly name: string;
  readonly association: Association;
  readonly type: ValueType;
  readonly components: number;
  readonly active: readonly Role[];
  /** One for each component, then one for the magnitude if there are several. `null` where there is no number. */
  readonly ranges: readonly (readonly [number, number] | null)[];
}

/** Figures of all blocks on all ranks, ghosts left out. */
export interface Figures {
  readonly kind: DataObject["kind"];
  readonly points: number;
  readonly cells: number;
  readonly rows: number;
  readonly bounds: Bounds | null;
  readonly arrays: readonly ArrayFigures[];
}

export type Content =
  /** What can be seen of a dataset from outside: one surface for each block and rank that has any. */
  | { readonly type: "surfaces"; readonly surfaces: readonly PolyData[] }
  | { readonly type: "table"; readonly table: Table }
  /** What a view or a screenshot gives: the very bytes that would be written. */
  | { readonly type: "picture"; readonly mediaType: string; readonly bytes: Uint8Array };

export interface Extract extends NodeAddress {
  readonly type: "extract";
  readonly step: number;
  readonly time: number;
  /** That of the pipeline. */
  readonly revision: number;
  /** A writer or a Show has those of its input, and a view has none. */
  readonly figures?: Figures;
  readonly content?: Content;
  /** Why the node failed, or why its content was not sent. */
  readonly problem?: Problem;
}

export type Report = Status | Verdict | Extract | { readonly type: "finished" };
