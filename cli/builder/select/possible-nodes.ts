// What the nodes of a pipeline file may turn out to be, whatever values its parameters get.
import { type Declaration, isScheduled, type PropertyValues } from "../../../core/pipeline/declaration.ts";
import { ghostLayersOf } from "../../../core/pipeline/ghost-layers.ts";
import { fillParameters, type Parameters } from "../../../core/pipeline/parameters.ts";
import { keyIn, matchName, type Property } from "../../../core/pipeline/property.ts";
import { isRecord } from "../../../core/text/json.ts";

/** Past this many combinations of a node's open properties, each further one is varied by itself. */
const MAX_COMBINATIONS = 512;

/** What a parameter may put into a text: a plain word, and the extension of a file in pieces. */
const TEXTS = ["x", "x.pvtu"];

export interface PossibleNode {
  readonly id: string;
  readonly declaration: Declaration;
  /** The names on each port. Absent if a parameter decides them. */
  readonly inputs?: Readonly<Record<string, readonly string[]>>;
  /** The names of the properties that it gives. */
  readonly given: readonly string[];
  /** Its checked properties, once for each way in which the open ones may go. */
  readonly variations: readonly PropertyValues[];
}

export function memberOf(object: unknown, name: string): unknown {
  return isRecord(object) ? object[keyIn(object, name)] : undefined;
}

/** `$${` is a plain `${`. */
export function hasParameter(value: unknown): boolean {
  if (typeof value === "string") return /(?<!\$)\$\{[^{}]*\}/.test(value);
  return typeof value === "object" && value !== null && Object.values(value).some(hasParameter);
}

/** Every value of a property that has only a few. A sub-object has its type alone. */
export function everyChoice({ type, choices, variants }: Property): unknown[] | undefined {
  if (variants) return Object.keys(variants).map((name) => ({ type: name }));
  return type === "boolean" ? [false, true] : choices && [...choices];
}

/** A value that the runtime would refuse gives nothing: such a node never runs. */
function attempt<T>(work: () => T): T[] {
  try {
    return [work()];
  } catch {
    return [];
  }
}

function valuesOf(property: Property, given: unknown, defaults: Parameters): unknown[] {
  const parsed = (parameters: Parameters): unknown[] =>
    attempt(() => property.parse(fillParameters(given, parameters) ?? property.default));
  if (!hasParameter(given)) return parsed(defaults);
  const choices = everyChoice(property);
  if (property.variants && isRecord(given) && !hasParameter(memberOf(given, "type")))
    return attempt(() => {
      const type = matchName(
        String(memberOf(given, "type") ?? property.default),
        Object.keys(property.variants ?? {}),
      );
      return { type, ...(parsed(defaults)[0] as object) };
    });
  const filledWith = (text: string): Parameters =>
    Object.fromEntries(Object.keys(defaults).map((name) => [name, text]));
  return choices ?? [defaults, ...TEXTS.map(filledWith)].flatMap(parsed);
}

/** The combinations of each property's values. One that has none is left out. */
export function combinations(values: ReadonlyMap<string, readonly unknown[]>): PropertyValues[] {
  let all: PropertyValues[] = [Object.fromEntries([...values].map(([name, [first]]) => [name, first]))];
  for (const [name, [, ...others]] of values) {
    const varied = all.length * (others.length + 1) > MAX_COMBINATIONS ? all.slice(0, 1) : all;
    all = [...all, ...varied.flatMap((rest) => others.map((value) => ({ ...rest, [name]: value })))];
  }
  return all;
}

function inputsOf(given: unknown, { ports }: Declaration): PossibleNode["inputs"] {
  if (hasParameter(given)) return undefined;
  const onPort = (port: string, at: number): unknown =>
    isRecord(given) ? memberOf(given, port) : at === 0 && given;
  return Object.fromEntries(
    Object.keys(ports).map((port, at) => [
      port,
      [onPort(port, at)].flat().filter((name) => typeof name === "string"),
    ]),
  );
}

/** A node whose type a parameter gives stands here once for each algorithm. With `anyChoice`, every property is open. */
export function possibleNodes(
  pipeline: unknown,
  algorithms: ReadonlyMap<string, Declaration>,
  anyChoice = false,
): PossibleNode[] {
  const [nodes, declared] = ["nodes", "parameters"].map((key) => memberOf(pipeline, key));
  const defaults = isRecord(declared) ? declared : {};
  return Object.entries(isRecord(nodes) ? nodes : {}).flatMap(([id, node]) => {
    const type = memberOf(node, "type");
    const names = hasParameter(type) ? [...algorithms.keys()] : [matchName(String(type), algorithms.keys())];
    return names.flatMap((name) => {
      const declaration = algorithms.get(name ?? "");
      if (!declaration) return [];
      const values = Object.entries(declaration.properties).map(([key, property]): [string, unknown[]] => [
        key,
        (anyChoice && everyChoice(property)) || valuesOf(property, memberOf(node, key), defaults),
      ]);
      const inputs = inputsOf(memberOf(node, "input"), declaration);
      const given = Object.keys(declaration.properties).filter(
        (key) => anyChoice || memberOf(node, key) !== undefined,
      );
      return { id, declaration, inputs, given, variations: combinations(new Map(values)) };
    });
  });
}

/** The features that a node needs on so many ranks, for each of its variations. */
export function featuresOf({ id, declaration, variations }: PossibleNode, ranks: number): string[][] {
  return variations.flatMap((properties) =>
    attempt(() => {
      const node = { id, declaration, properties, inputs: {} };
      const needs = {
        ...declaration.needs?.(properties, ranks),
        Conditions: isScheduled(node) && properties.when !== undefined,
        Costs: declaration.role === "writer" && properties.optional === true,
        GhostCells: ghostLayersOf(node, ranks) !== undefined,
      };
      return Object.entries(needs).flatMap(([name, isNeeded]) => (isNeeded ? name : []));
    }),
  );
}
