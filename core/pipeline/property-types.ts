// The kinds of property. One that is given no default must be set, unless it is wrapped in `optional`.
import type { Numbers } from "../data/array.ts";
import type { Association } from "../data/attributes.ts";
import type { Vector3 } from "../data/dataset.ts";
import { GHOST_ARRAY } from "../data/ghosts.ts";
import { type ArrayReference, type SelectedArray, selectArray } from "../data/select.ts";
import { quoteAll, under } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { isRecord } from "../text/json.ts";
import {
  type GivenOf,
  keyIn,
  matchName,
  type Properties,
  type Property,
  parseProperties,
  type ValuesOf,
  wrongValue,
} from "./property.ts";

/** What may be given for a property whose default is `Default`. */
type Givable<T, Default> = Default extends undefined ? T : T | undefined;

export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

function describeLimits(min: number, max: number): string {
  const limits: string[] = [];
  if (min === Number.MIN_VALUE) limits.push(" above 0");
  else if (min > -Infinity) limits.push(` of at least ${min}`);
  if (max < Infinity) limits.push(` of at most ${max}`);
  return limits.join(" and");
}

function numeric<Given>(
  type: "number" | "integer",
  fallback: unknown,
  limits: Limits,
): Property<Given, number> {
  const { min = -Infinity, max = Infinity } = limits;
  const isValid = type === "integer" ? Number.isInteger : Number.isFinite;
  function parse(given: unknown): number {
    if (typeof given === "number" && isValid(given) && given >= min && given <= max) return given;
    const noun = type === "integer" ? "a whole number" : "a number";
    throw wrongValue(given, noun + describeLimits(min, max));
  }
  return { type, default: fallback as Given, ...limits, parse };
}

export function number<Default extends number | undefined = undefined>(
  fallback?: Default,
  limits: Limits = {},
): Property<Givable<number, Default>, number> {
  return numeric("number", fallback, limits);
}

export function integer<Default extends number | undefined = undefined>(
  fallback?: Default,
  limits: Limits = {},
): Property<Givable<number, Default>, number> {
  return numeric("integer", fallback, limits);
}

/** Also takes 0 and 1, which ParaView's traces show. */
export function boolean(fallback: boolean): Property<boolean | undefined, boolean> {
  function parse(given: unknown): boolean {
    if (typeof given === "boolean" || given === 0 || given === 1) return Boolean(given);
    throw wrongValue(given, "true or false");
  }
  return { type: "boolean", default: fallback, parse };
}

export function text<Default extends string | undefined = undefined>(
  fallback?: Default,
): Property<Givable<string, Default>, string> {
  function parse(given: unknown): string {
    if (typeof given === "string") return given;
    throw wrongValue(given, "text in double quotes");
  }
  return { type: "text", default: fallback as Givable<string, Default>, parse };
}

/** The name of an array that a filter adds. */
export function newArrayName(fallback: string): Property<string | undefined, string> {
  function parse(given: unknown): string {
    if (typeof given === "string" && given && given !== GHOST_ARRAY) return given;
    throw wrongValue(given, "a name for the new array, which is neither empty nor that of the ghost marks");
  }
  return { ...text(fallback), parse };
}

function choose<Choice extends string>(given: unknown, choices: readonly Choice[]): Choice {
  const match = typeof given === "string" ? matchName(given, choices) : undefined;
  if (match) return match as Choice;
  throw wrongValue(given, `one of ${quoteAll(choices)}`, didYouMean(String(given), choices));
}

/** One of a few names. The first is the default unless another is given. */
export function choice<const Choice extends string>(
  choices: readonly Choice[],
  fallback: NoInfer<Choice> = choices[0],
): Property<Choice | undefined, Choice> {
  return { type: "choice", default: fallback, choices, parse: (given) => choose(given, choices) };
}

type GivenList<Item> = readonly Item[] | Item | (number extends Item ? Numbers : never);

/** A list of any length, or of `length`. A single value stands for a list of one. */
export function list<Given, Value, const Default extends readonly Given[] | undefined = undefined>(
  item: Property<Given, Value>,
  fallback?: Default,
  length?: number,
): Property<Givable<GivenList<Given>, Default>, readonly Value[]> {
  function parse(given: unknown): Value[] {
    const items =
      Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given as unknown[]) : [given];
    if (length && items.length !== length) throw wrongValue(given, `a list of ${length} values`);
    return items.map((value, index) => under(index, () => item.parse(value)));
  }
  return { type: "list", default: fallback as never, item, length, parse };
}

export function vector3<const Default extends Vector3 | undefined = undefined>(
  fallback?: Default,
  item: Property<number, number> = number(),
): Property<Givable<readonly number[] | Numbers, Default>, Vector3> {
  return list(item, fallback, 3) as unknown as Property<
    Givable<readonly number[] | Numbers, Default>,
    Vector3
  >;
}

/** Lets a property be left out. The algorithm then gets `undefined`. */
export function optional<Given, Value, Bound>(
  property: Property<Given, Value, Bound>,
): Property<Given | undefined, Value | undefined, Bound | undefined> {
  const { parse, bind, reads } = property;
  return {
    ...property,
    optional: true,
    parse: (given) => (given === undefined ? undefined : parse(given)),
    bind: bind && ((value, leaf, memory) => (value === undefined ? undefined : bind(value, leaf, memory))),
    reads: reads && ((value) => (value === undefined ? [] : reads(value))),
  };
}

/** As one object, so that the type checker refuses a value that has none of its members. */
type Joined<T> = { [K in keyof T]: T[K] };
type GivenVariant<V extends Record<string, Properties>, Usual extends keyof V> = {
  [K in keyof V]:
    | Joined<(K extends Usual ? { readonly type?: K } : { readonly type: K }) & GivenOf<V[K]>>
    | K;
}[keyof V];
export type Variant<V extends Record<string, Properties>> = {
  [K in keyof V]: { readonly type: K } & ValuesOf<V[K]>;
}[keyof V];

/** A sub-object with a `type`, which is `usual` if left out, and that type's properties. A type's name alone will do. */
export function variant<V extends Record<string, Properties>, Usual extends keyof V & string>(
  variants: V,
  usual: Usual,
): Property<GivenVariant<V, Usual> | undefined, Variant<V>> {
  function parse(given: unknown): Variant<V> {
    const record: Record<string, unknown> = isRecord(given) ? given : { type: given };
    const typeKey = keyIn(record, "type");
    const { [typeKey]: name, ...rest } = record;
    const type = under(typeKey, () => choose(name ?? usual, Object.keys(variants)));
    return { type, ...parseProperties(type, variants[type], rest) } as Variant<V>;
  }
  return { type: "variant", default: usual as GivenVariant<V, Usual>, variants, parse };
}

/** `"name"`, or `["POINTS", "name"]` to say where it is. */
export type ArrayName = string | readonly [Association, string];

/** ParaView writes "no array" as an empty name, or in words. */
function namesNoArray(given: unknown): boolean {
  const name = String(Array.isArray(given) ? (given[1] ?? "") : given);
  return ["", "No scale array", "No orientation array"].includes(name);
}

/** An array that may be left out, in ParaView's ways too. The algorithm then gets `undefined`. */
export function optionalArray<Given, Value, Bound>(
  array: Property<Given, Value, Bound>,
): Property<Given | undefined, Value | undefined, Bound | undefined> {
  const property = optional(array);
  return { ...property, parse: (given) => (namesNoArray(given) ? undefined : property.parse(given)) };
}

export function parseArrayName(given: unknown): ArrayReference {
  if (given === undefined || typeof given === "string") return { name: given };
  const [where, name, ...extra] = Array.isArray(given) ? given : [];
  const association = matchName(String(where), ["POINTS", "CELLS", "ROWS", "FIELD"]) as
    | Association
    | undefined;
  if (association && typeof name === "string" && extra.length === 0) return { association, name };
  throw wrongValue(given, '"name", ["POINTS", "name"] or ["CELLS", "name"]');
}

export type ArrayProperty = Property<ArrayName | undefined, ArrayReference, SelectedArray>;

/** The name of an array that the algorithm does not always need, and so looks up, and declares in `reads`, itself. */
export function arrayName({
  components,
}: {
  readonly components?: number;
} = {}): Property<ArrayName | undefined, ArrayReference> {
  return {
    type: "array",
    optional: true,
    components,
    parse: (given) => ({ ...parseArrayName(given), components }),
  };
}

/** An array of the input, wherever it is. Left out, it is the active one, or the only one that fits. */
export function anyArray(options: { readonly components?: number } = {}): ArrayProperty {
  return {
    ...arrayName(options),
    bind: (reference, leaf) => selectArray(leaf, reference),
    reads: ({ name }) => (name === undefined ? "all" : [name]),
  };
}
