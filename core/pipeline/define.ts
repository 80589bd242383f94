// Declares algorithms. Each result is a function that makes a pipeline node, and carries its declaration.

import { DATASET_KINDS, type DataObject, type Leaf } from "../data/dataset.ts";
import { EMPTY_POLYDATA } from "../data/empty.ts";
import type { Context, LeafContext } from "./context.ts";
import type {
  Declaration,
  Description,
  MemoryClass,
  PipelineNode,
  Port,
  Ports,
  Traits,
  Upstream,
} from "./declaration.ts";
import { executeNode } from "./execute.ts";
import { createNode } from "./node.ts";
import { executeOnLeaves } from "./on-leaves.ts";
import { type BoundOf, bindProperties, type GivenOf, type Properties, type ValuesOf } from "./property.ts";
import { checkSchedule, SCHEDULE } from "./schedule.ts";
import { schedule } from "./scheduled.ts";
import { checkFiles } from "./shared-files.ts";

export type Settings<P extends Properties> =
  object extends GivenOf<P> ? [properties?: GivenOf<P>] : [properties: GivenOf<P>];

export interface Algorithm<Arguments extends unknown[] = never> {
  (...given: Arguments): PipelineNode;
  /** @internal */
  readonly declaration: Declaration;
}

type OnPort<P extends Port, T, Several> = P["multiple"] extends true
  ? Several
  : P["optional"] extends true
    ? T | undefined
    : T;
/** With one port called "input", its value; otherwise the value of each port. */
export type OnPorts<In extends Ports, T, Several = readonly T[]> = keyof In extends "input"
  ? OnPort<In["input"], T, Several>
  : { readonly [K in keyof In]: OnPort<In[K], T, Several> };
/** Where a port takes a list, one source stands for a list of one. */
export type Sources<In extends Ports> = OnPorts<In, Source, Source | readonly Source[]>;
type Source = Upstream | DataObject;

interface Definition<P extends Properties> extends Traits<ValuesOf<P>> {
  readonly properties: P;
}

function algorithm(description: Description): Algorithm<unknown[]> {
  const declaration: Declaration = {
    ...description,
    create: (input, given) => createNode(declaration, input, given),
    run: executeNode,
    schedule,
  };
  const call = (input?: unknown, given?: unknown): PipelineNode => declaration.create(input, given as object);
  return Object.assign(call, { declaration });
}

export interface FilterDefinition<P extends Properties, Kind extends Leaf["kind"]> extends Definition<P> {
  readonly memory: MemoryClass;
  /** By default, every kind but a table. */
  readonly accepts?: readonly Kind[];
  execute(input: Extract<Leaf, { kind: Kind }>, properties: BoundOf<P>, context: LeafContext): DataObject;
}

/** A filter of one dataset. It runs on each leaf of composite data, with its array properties looked up there. */
export function defineFilter<
  P extends Properties,
  const Kind extends Leaf["kind"] = (typeof DATASET_KINDS)[number],
>(definition: FilterDefinition<P, Kind>): Algorithm<[input: Source, ...Settings<P>]> {
  const { accepts = DATASET_KINDS, properties, execute } = definition;
  return algorithm({
    ...definition,
    role: "filter",
    scope: "leaf",
    onLeaves: executeOnLeaves,
    ports: { input: { accepts } },
    execute: (leaf, values, context) =>
      execute(leaf as never, bindProperties(properties, values as ValuesOf<P>, leaf, context), context),
  });
}

export interface WholeDefinition<P extends Properties, In extends Ports, Result> extends Definition<P> {
  /** By default one port, "input", that takes any data. */
  readonly ports?: In;
  execute(input: OnPorts<In, DataObject>, properties: ValuesOf<P>, context: Context): Result;
}

function whole<P extends Properties, In extends Ports>(
  role: Declaration["role"],
  memory: MemoryClass,
  definition: WholeDefinition<P, In, unknown>,
): Algorithm<unknown[]> {
  const { ports = { input: {} }, execute } = definition;
  const onlyInput = Object.keys(ports).join() === "input";
  return algorithm({
    ...definition,
    role,
    memory,
    ports,
    scope: "whole",
    execute: (inputs, values, context) =>
      execute((onlyInput ? inputs.input : inputs) as never, values as ValuesOf<P>, context) as DataObject,
  });
}

/** A filter of its whole input. It runs once on every rank, and may use collectives. */
export function defineGlobalFilter<P extends Properties, const In extends Ports = { input: object }>(
  definition: WholeDefinition<P, In, DataObject> & { readonly memory: MemoryClass },
): Algorithm<[input: Sources<In>, ...Settings<P>]> {
  return whole("filter", definition.memory, definition);
}

/** An output. It gets the properties that say when it is due, and runs once on every rank. */
export function defineWriter<P extends Properties, const In extends Ports = { input: object }>(
  definition: WholeDefinition<P, In, void>,
): Algorithm<[input: Sources<In>, ...Settings<P & typeof SCHEDULE>]> {
  return whole("writer", "negligible", {
    ...definition,
    ...{ checkFiles },
    properties: { ...definition.properties, ...SCHEDULE },
    validate(values, inputs) {
      checkSchedule(values as ValuesOf<typeof SCHEDULE>);
      definition.validate?.(values, inputs);
    },
  });
}

export interface SourceDefinition<P extends Properties> extends Definition<P> {
  /** Each rank makes its own piece. Otherwise the first rank makes polydata, and the others hold none. */
  readonly divides?: boolean;
  execute(properties: ValuesOf<P>, context: Context): DataObject;
}

/** Makes data from its properties alone, so it runs once unless it is `timeDependent`. */
export function defineSource<P extends Properties>(definition: SourceDefinition<P>): Algorithm<Settings<P>> {
  const { declaration } = whole<P, Ports>("source", "negligible", {
    produces: "polydata",
    ...definition,
    ports: {},
    execute: (_, values, context) =>
      definition.divides || context.rank === 0 ? definition.execute(values, context) : EMPTY_POLYDATA,
  });
  return Object.assign((given?: object) => declaration.create(undefined, given), { declaration });
}
