// What a property is, and how a node's properties are checked against its algorithm's.

import type { Leaf } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import { CatalyzeError, inContext, quote, quoteAll, refuse, under } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { mapMembers } from "./members.ts";

/** Names of arrays, or every array. */
export type Fields = readonly string[] | "all";

/**
 * `Given` is what a user writes, and includes `undefined` when it may be left out. `Value` is that once checked.
 * `Bound` is what a leaf filter receives: for an array property, the array itself.
 * The plain members are all that a schema or a form needs to know.
 */
export interface Property<Given = unknown, Value = unknown, Bound = Value> {
  readonly type: string;
  /** As a user would write it. */
  readonly default?: Given;
  /** It may be left out although it has no default. */
  readonly optional?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  /** For a list: what it holds, and its length if that is fixed. */
  readonly item?: Property;
  readonly length?: number;
  /** For an array: the number of components that it must have. */
  readonly components?: number;
  /** @internal For an array: a cell array is averaged onto the points, which takes a layer of ghost cells. */
  readonly averagesCells?: boolean;
  /** For a sub-object: the properties of each of its types. */
  readonly variants?: Readonly<Record<string, Properties>>;
  /** Carries `Given` for the type checker, and is never set. */
  readonly given?: [Given];
  parse(given: unknown): Value;
  bind?(value: Value, leaf: Leaf, memory: Memory): Bound;
  reads?(value: Value): Fields;
}

export type Properties = Readonly<Record<string, Property>>;

type GivenTo<P extends Property> = NonNullable<P["given"]>[0];
type OptionalKeys<P extends Properties> = {
  [K in keyof P]: undefined extends GivenTo<P[K]> ? K : never;
}[keyof P];

export type GivenOf<P extends Properties> = {
  readonly [K in keyof Pick<P, OptionalKeys<P>>]?: GivenTo<P[K]>;
} & {
  readonly [K in keyof Omit<P, OptionalKeys<P>>]: GivenTo<P[K]>;
};
export type ValuesOf<P extends Properties> = { readonly [K in keyof P]: ReturnType<P[K]["parse"]> };
export type BoundOf<P extends Properties> = {
  readonly [K in keyof P]: ReturnType<NonNullable<P[K]["bind"]>>;
};

/** Names match in any letter case, and with or without spaces and underscores. */
export function matchName(name: string, known: Iterable<string>): string | undefined {
  const fold = (word: string): string => word.toLowerCase().replace(/[\s_]/g, "");
  const wanted = fold(name);
  return Array.from(known).find((candidate) => fold(candidate) === wanted);
}

/** A name as a record spells it, if it has it. */
export function keyIn(record: object, name: string): string {
  return matchName(name, Object.keys(record)) ?? name;
}

const WRONG_VALUE = "cannot be ";

/** The error for `parse` to throw. `parseProperties` puts the property's name before it. */
export function wrongValue(given: unknown, expected: string, suggestion = ""): CatalyzeError {
  return new CatalyzeError(`${WRONG_VALUE}${quote(given)}.`, { remedy: `${suggestion}Give ${expected}.` });
}

/** Maps each known name to the key under which it was given. An unknown or repeated key is an error. */
export function matchKeys(
  given: object,
  known: readonly string[],
  owner: string,
  noun: string,
): Map<string, string> {
  const keys = new Map<string, string>();
  for (const key of Object.keys(given)) {
    const name = matchName(key, known);
    const where = { path: [key], inKey: true };
    if (!name) {
      const remedy = `${didYouMean(key, known)}It has ${quoteAll(known)}.`;
      throw new CatalyzeError(`${owner} has no ${noun} ${quote(key)}.`, { ...where, remedy });
    }
    if (keys.has(name)) {
      const reason = `${owner} is given one ${noun} twice, as ${quote(keys.get(name))} and ${quote(key)}.`;
      throw new CatalyzeError(reason, { ...where, remedy: "Remove one." });
    }
    keys.set(name, key);
  }
  return keys;
}

/** Checks what a user gave, and fills in defaults. `null` counts as left out. */
export function parseProperties<P extends Properties>(
  owner: string,
  properties: P,
  given: object,
): ValuesOf<P> {
  const keys = matchKeys(given, Object.keys(properties), owner, "property");
  return mapMembers(properties, (property, name) => {
    const key = keys.get(name) ?? name;
    const value = (given as Record<string, unknown>)[key] ?? property.default;
    if (value === undefined && !property.optional) {
      refuse(`${owner} needs ${quote(name)}`, "Add that property, which has no default");
    }
    try {
      return under(key, () => property.parse(value));
    } catch (error) {
      const unnamed = (error as Error).message.startsWith(WRONG_VALUE);
      throw inContext(error, unnamed ? `${quote(name)} of ${owner} ` : "");
    }
  }) as ValuesOf<P>;
}

export function bindProperties<P extends Properties>(
  properties: P,
  values: ValuesOf<P>,
  leaf: Leaf,
  memory: Memory,
): BoundOf<P> {
  return mapMembers(properties, ({ bind }, name) =>
    bind ? bind(values[name], leaf, memory) : values[name],
  ) as BoundOf<P>;
}

export function uniteFields(...sets: readonly (Fields | undefined)[]): Fields {
  return sets.includes("all") ? "all" : [...new Set(sets.flatMap((set) => set ?? []))];
}

/** The arrays that a node's properties name. */
export function fieldsRead(properties: Properties, values: Readonly<Record<string, unknown>>): Fields {
  return uniteFields(...Object.entries(properties).map(([name, { reads }]) => reads?.(values[name])));
}
