// Conditions on the data, such as `max(pressure) > 1e5`.
import type { Leaf } from "../data/dataset.ts";
import { type SelectedArray, selectArray } from "../data/select.ts";
import { quote, quoteAll } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { arraysNamedIn, findComponent } from "../expression/names.ts";
import { type Expression, formulaProblem, parseExpression } from "../expression/parse.ts";
import { type Statistics, selectComponent } from "../parallel/statistics.ts";

/** The recalled values when the output was last written, and when the condition was last checked. */
export interface Past {
  readonly atOutput?: readonly number[];
  readonly atCheck?: readonly number[];
}

/** What a condition can see. */
export interface Observations extends Past {
  readonly step: number;
  readonly time: number;
  /** `counts` says that more than the range is needed. */
  measure(select: (leaf: Leaf) => SelectedArray, counts: boolean): Statistics;
}

export interface Condition {
  readonly arrays: readonly string[];
  /** The values that it compares with their own past, in the order of their lists in `Past`. */
  readonly recalled: readonly Term[];
  holds(observations: Observations): boolean;
}

type Term = (observations: Observations) => number;

/** A comparison with a past that there is not yet: the first output must be made, but nothing has crossed a level. */
const WITHOUT_PAST = { atOutput: 1, atCheck: 0 };
const RECALLS: Record<string, [keyof Past, (now: () => number, then: number) => number]> = {
  last: ["atOutput", (_, then) => then],
  previous: ["atCheck", (_, then) => then],
  change: ["atOutput", (now, then) => relativeChange(now(), then)],
};
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

/** To or from NaN, and away from zero, it is infinite, so that an output which waits for a change is not silent then. */
function relativeChange(now: number, then: number): number {
  if (now === then || Object.is(now, then)) return 0;
  const change = Math.abs((now - then) / then);
  return Number.isNaN(change) ? Infinity : change;
}

const MEASURES: Record<string, (statistics: Statistics) => number> = {
  min: ({ min }) => min,
  max: ({ max }) => max,
  sum: ({ sum }) => sum,
  mean: ({ sum, count }) => sum / count,
  count: ({ count }) => count,
  nans: ({ nans }) => nans,
};

const OPERATIONS: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "^": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  not: (a) => !a,
  negate: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
};

function selectByName(leaf: Leaf, name: string): SelectedArray {
  const arrays = leaf.kind === "table" ? leaf.rowData : [...leaf.pointData, ...leaf.cellData];
  const part = !arrays.some((array) => array.name === name) && findComponent(arrays, name);
  return part
    ? selectComponent(selectArray(leaf, { name: part.array.name }), part.component)
    : selectArray(leaf, { name });
}

export function parseCondition(text: string): Condition {
  const arrays: string[] = [];
  const recalled: Term[] = [];
  /** Which past each recall since the last comparison needs. */
  const needed: (keyof Past)[] = [];

  function compileRecall(name: string, at: number, inner: Expression): Term {
    const before = recalled.length;
    const now = compile(inner);
    if (recalled.length > before)
      throw formulaProblem(
        text,
        at,
        `${name} cannot look back at what looks back itself.`,
        "Give it a present value.",
      );
    const [when, value] = RECALLS[name];
    recalled.push(now);
    needed.push(when);
    return (observations) => value(() => now(observations), observations[when]?.[before] ?? Number.NaN);
  }

  function compile(expression: Expression): Term {
    if (expression.kind === "number") return () => expression.value;
    const { name, at } = expression;
    if (expression.kind === "name") {
      if (name === "step" || name === "time") return (observations) => observations[name];
      const remedy = `Reduce an array to one number, as in max(${name}), or use "step" or "time".`;
      throw formulaProblem(text, at, `${quote(name)} is not one number.`, remedy);
    }
    const { args } = expression;
    if (Object.hasOwn(MEASURES, name)) {
      const [first] = args;
      const magnitude = first.kind === "call" && first.name === "mag";
      const [array, extra = args[1]] = magnitude ? first.args : args;
      if (array.kind !== "name" || extra) {
        throw formulaProblem(
          text,
          at,
          `${name} takes the name of one array.`,
          "Derive other values with Calculator.",
        );
      }
      arrays.push(...arraysNamedIn(array));
      const counts = name !== "min" && name !== "max";
      return ({ measure }) => MEASURES[name](measure((leaf) => selectByName(leaf, array.name), counts));
    }
    if (Object.hasOwn(RECALLS, name) && args.length === 1) return compileRecall(name, at, args[0]);
    if (!Object.hasOwn(OPERATIONS, name) || OPERATIONS[name].length !== args.length) {
      const known = [...Object.keys(MEASURES), ...Object.keys(RECALLS), "abs", "sqrt"];
      const remedy = `${didYouMean(name, known)}It has ${quoteAll(known)}, each of one argument.`;
      throw formulaProblem(text, at, `A condition has no such function as ${quote(name)}.`, remedy);
    }
    const before = needed.length;
    const [a, b] = args.map(compile);
    const pasts = COMPARISONS.includes(name) ? needed.splice(before) : [];
    return (observations) => {
      const missing = pasts.find((when) => !observations[when]);
      return missing ? WITHOUT_PAST[missing] : Number(OPERATIONS[name](a(observations), b?.(observations)));
    };
  }

  const term = compile(parseExpression(text));
  if (needed.length > 0)
    throw formulaProblem(
      text,
      0,
      "A value of the past is compared with nothing.",
      "Write it as change(max(p)) > 0.05.",
    );
  return { arrays, recalled, holds: (observations) => Boolean(term(observations)) };
}
