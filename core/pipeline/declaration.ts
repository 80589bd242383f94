// All that the rest of the system knows about an algorithm.

import type { DataObject, Leaf } from "../data/dataset.ts";
import type { Place } from "../diagnostics/problem.ts";
import type { Context, LeafContext } from "./context.ts";
import type { executeNode } from "./execute.ts";
import type { Feature } from "./feature.ts";
import type { executeOnLeaves } from "./on-leaves.ts";
import type { Fields, Properties } from "./property.ts";
import type { schedule } from "./scheduled.ts";
import type { checkFiles } from "./shared-files.ts";

/** How much memory a filter's output takes, from least to most, as the Catalyst User's Guide ranks them. */
export type MemoryClass =
  /** It shares its input, or its size does not depend on the input's. */
  | "negligible"
  /** The same cells with one more array. */
  | "attributes"
  /** New cells of a lower dimension. */
  | "lower-dimension"
  /** A part of the cells, stored explicitly. */
  | "subset"
  /** As many cells or more, stored explicitly. */
  | "copy";

/** The kind of an output: that of the input, the input's cells on points of their own, or a fixed one. */
export type Product =
  | "same"
  | "moved"
  | "polydata"
  | "unstructured"
  | "image"
  | "table"
  | "multiblock"
  | "representation"
  | "view";

export interface Port {
  /** The kinds of leaf that it takes. By default, every kind. */
  readonly accepts?: readonly Leaf["kind"][];
  /** It takes a list of inputs. */
  readonly multiple?: boolean;
  readonly optional?: boolean;
  /** @internal What it takes in place of data, such as a view. */
  readonly takes?: string;
}

export type Ports = Readonly<Record<string, Port>>;

export interface Preview {
  readonly mediaType: string;
  readonly bytes: Uint8Array;
}

/** What an algorithm may say about itself, where `Values` are its checked properties. */
export interface Traits<Values> {
  readonly name: string;
  /** By default "same". */
  readonly produces?: Product;
  /** @internal The kinds that an output's leaves may have, where `produces` does not tell, for one kind of input. */
  leafKinds?(properties: Values, input: Leaf["kind"]): readonly Leaf["kind"][];
  /**
   * The other kinds of data that it makes on the way from one kind of input, and hands to code with `onlyFor` guards.
   * Without this it may meet any kind, and `--grids` leaves out nothing that it imports.
   */
  innerKinds?(input: DataObject["kind"]): readonly DataObject["kind"][];
  /**
   * The layers of neighbouring cells that it needs from other ranks, on its one input. They are taken off its output.
   * With 0, it needs only marks on the points that another rank owns.
   */
  readonly ghostLayers?: number | { layers(properties: Values): number | undefined }["layers"];
  /** Its output depends on the step or the time, even when its inputs stay as they are. */
  readonly timeDependent?: boolean;
  /** The arrays that it reads, besides those that its array properties name. */
  reads?(properties: Values): Fields;
  /** The input's arrays that reach its output. By default, all. */
  carries?(properties: Values): Fields;
  /** @internal Whether it will look up each of these features, so that a runtime without one refuses the pipeline at once. */
  needs?(properties: Values, ranks: number): Readonly<Record<string, boolean>>;
  /** Throws if properties that are each valid do not fit together, or do not fit the nodes on its ports. */
  validate?(properties: Values, inputs: PipelineNode["inputs"]): void;
  /** @internal For an algorithm whose output is not plain data: throws unless this port may read it. A script has no port. */
  checkReader?(port?: Port): void;
  /**
   * @internal For a writer that adds to one file from step to step: drops what an abandoned run left there, from the
   * context's step on. It is called as a run starts, whether or not the writer is due. Collective.
   */
  rewind?(properties: Values, context: Context): void;
  /** @internal For a writer: the names that no other may have, where those are not just its `fileName`. */
  files?(properties: Values): readonly string[];
  /** @internal Its `state` is the same on all ranks, so a restart on any number of them can take it up. */
  readonly sharesState?: boolean;
  /** @internal For a filter whose `state` is a result that grows: the settings on which that depends, or else nothing. */
  history?(properties: Values): object | undefined;
  /** @internal For a writer of pictures: on the first rank, what it would write. Collective. */
  preview?(input: DataObject, properties: Values, context: Context): Preview | undefined;
}

export type PropertyValues = Readonly<Record<string, unknown>>;

interface Described extends Traits<PropertyValues> {
  readonly role: "source" | "filter" | "writer";
  readonly memory: MemoryClass;
  readonly ports: Ports;
  readonly properties: Properties;
  /** Makes a node, and checks what the user gave for it. */
  create(input: unknown, properties?: object): PipelineNode;
  /** @internal Runs a node of it. Like `create`, this comes with the algorithm, so a runtime without any has neither. */
  readonly run: typeof executeNode;
  /** @internal Runs the steps of its pipeline, and comes with it for the same reason. */
  readonly schedule: typeof schedule;
  /** @internal It comes with a writer, so a runtime without any does not hold it. */
  readonly checkFiles?: typeof checkFiles;
  /** @internal The features that a runtime has wherever it has this algorithm. */
  readonly brings?: readonly Feature[];
  /** @internal It samples its inputs on a schedule of its own, and its output comes from what it remembers. */
  readonly accumulates?: boolean;
}

export interface LeafDeclaration extends Described {
  readonly scope: "leaf";
  /** @internal It comes with such a filter, so a runtime without any does not hold it. */
  readonly onLeaves: typeof executeOnLeaves;
  execute(input: Leaf, properties: PropertyValues, context: LeafContext): DataObject;
}

interface WholeDeclaration extends Described {
  readonly scope: "whole";
  /** `inputs` has an entry for each port. A writer returns nothing. */
  execute(inputs: PropertyValues, properties: PropertyValues, context: Context): DataObject | undefined;
}

export type Declaration = LeafDeclaration | WholeDeclaration;
type Machinery = "create" | "run" | "schedule";
export type Description = Omit<LeafDeclaration, Machinery> | Omit<WholeDeclaration, Machinery>;

/** One use of an algorithm: its inputs and its checked properties. */
export interface PipelineNode {
  /** @internal */
  readonly declaration: Declaration;
  /** Its key in a pipeline file, or else its algorithm's name. */
  readonly id: string;
  readonly place?: Place;
  readonly inputs: Readonly<Record<string, readonly Upstream[]>>;
  readonly properties: PropertyValues;
}

/** A node, or the name of one of the simulation's inputs. */
export type Upstream = PipelineNode | string;

export function isNode(value: unknown): value is PipelineNode {
  return typeof value === "object" && value !== null && "declaration" in value && "inputs" in value;
}

export function upstreamOf(node: PipelineNode): Upstream[] {
  return Object.values(node.inputs).flat();
}

export function isWriter(node: PipelineNode): boolean {
  return node.declaration.role === "writer";
}

/** Whether this is a node that runs when its own schedule says so, and not when another reads it. */
export function isScheduled(node: unknown): node is PipelineNode {
  return isNode(node) && (isWriter(node) || !!node.declaration.accumulates);
}
