// Reads and changes a pipeline as its file has it. Keys match in any letter case, and keep their spelling and order.
import type { PipelineDefinition } from "../../core/pipeline/load.ts";
import { fillParameters, type Parameters } from "../../core/pipeline/parameters.ts";
import { matchName } from "../../core/pipeline/property.ts";
import { isRecord } from "../../core/text/json.ts";
import type { CatalogEntry } from "../inspect/catalog/catalog.ts";

export type Members = Readonly<Record<string, unknown>>;
export type Nodes = Readonly<Record<string, Members>>;

export const EMPTY_PIPELINE: PipelineDefinition = { nodes: {} };

/** `null` counts as left out, as it does for the runtime. */
export function memberOf(holder: unknown, name: string): unknown {
  if (!isRecord(holder)) return undefined;
  const key = matchName(name, Object.keys(holder));
  return key === undefined ? undefined : (holder[key] ?? undefined);
}

/** `undefined` removes the member. */
export function withMember(holder: object, name: string, value: unknown): Members {
  const key = matchName(name, Object.keys(holder)) ?? name;
  if (value !== undefined) return { ...holder, [key]: value };
  return Object.fromEntries(Object.entries(holder).filter(([other]) => other !== key));
}

export function withMembers(holder: object, members: Members): Members {
  return Object.entries(members).reduce(
    (changed: Members, [name, value]) => withMember(changed, name, value),
    { ...holder },
  );
}

export function nodesOf(definition: PipelineDefinition | undefined): Nodes {
  return (memberOf(definition, "nodes") ?? {}) as Nodes;
}

export function nodeIn(nodes: Nodes, id: string): Members | undefined {
  return Object.hasOwn(nodes, id) ? nodes[id] : undefined;
}

function withSection(definition: PipelineDefinition, name: string, value: unknown): PipelineDefinition {
  return withMember(definition, name, value) as unknown as PipelineDefinition;
}

export function withNodes(definition: PipelineDefinition, nodes: Nodes): PipelineDefinition {
  return withSection(definition, "nodes", nodes);
}

/** Adds the nodes that are new, and replaces the others where they stand. */
export function putNodes(definition: PipelineDefinition, nodes: Nodes): PipelineDefinition {
  return withNodes(definition, { ...nodesOf(definition), ...nodes });
}

export function parametersOf(definition: PipelineDefinition | undefined): Parameters {
  return (memberOf(definition, "parameters") ?? {}) as Parameters;
}

/** Unlike other keys, a parameter's name matches only as it is spelt. */
export function withParameter(
  definition: PipelineDefinition,
  name: string,
  value: unknown,
): PipelineDefinition {
  const entries = Object.entries({ ...parametersOf(definition), [name]: value });
  const kept = entries.filter(([, each]) => each !== undefined);
  return withSection(definition, "parameters", kept.length > 0 ? Object.fromEntries(kept) : undefined);
}

/** What the runtime will see of a value. One that names an unknown parameter stays as it is. */
export function filled<Value>(value: Value, parameters: Parameters): Value {
  try {
    return fillParameters(value, parameters) as Value;
  } catch {
    return value;
  }
}

export function entryOf(catalog: readonly CatalogEntry[], type: unknown): CatalogEntry | undefined {
  const named = (wanted: unknown): CatalogEntry | undefined => catalog.find(({ name }) => name === wanted);
  return (
    named(type) ??
    named(
      matchName(
        String(type),
        catalog.map(({ name }) => name),
      ),
    )
  );
}

/** The type of each node that is none of the `known` algorithms, by its id. */
export function ownNodes(definition: PipelineDefinition, known: readonly string[]): Map<string, string> {
  const nodes = Object.entries(filled(nodesOf(definition), parametersOf(definition)));
  const types = nodes.map(([id, node]) => [id, String(memberOf(node, "type"))] as const);
  return new Map(types.filter(([, type]) => !matchName(type, known)));
}

/** "contour", or "contour2" if that is taken. */
export function freshId(type: string, taken: Iterable<string>): string {
  const stem = type.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (capitals) => capitals.toLowerCase());
  const used = new Set(taken);
  let id = stem;
  for (let count = 2; used.has(id); count++) id = stem + count;
  return id;
}

export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
