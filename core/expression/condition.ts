// Conditions on the data, such as `max(pressure) > 1e5`.
import type { Leaf } from "../data/dataset.ts";
import { type SelectedArray, selectArray } from "../data/select.ts";
import { quote, quoteAll } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { arraysNamedIn, findComponent } from "../expression/names.ts";
import { type Expression, formulaProblem, parseExpression } from "../expression/parse.ts";
import { type Statistics, selectComponent } from "../parallel/statistics.ts";

/** What a condition can see. */
interface Observations {
  readonly step: number;
  readonly time: number;
  measure(select: (leaf: Leaf) => SelectedArray): Statistics;
}

export interface Condition {
  readonly arrays: readonly string[];
  holds(observations: Observations): boolean;
}

type Term = (observations: Observations) => number;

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
      return ({ measure }) => MEASURES[name](measure((leaf) => selectByName(leaf, array.name)));
    }
    if (!Object.hasOwn(OPERATIONS, name) || OPERATIONS[name].length !== args.length) {
      const known = [...Object.keys(MEASURES), "abs", "sqrt"];
      const remedy = `${didYouMean(name, known)}It has ${quoteAll(known)}, each of one argument.`;
      throw formulaProblem(text, at, `A condition has no such function as ${quote(name)}.`, remedy);
    }
    const [a, b] = args.map(compile);
    return (observations) => Number(OPERATIONS[name](a(observations), b?.(observations)));
  }

  const term = compile(parseExpression(text));
  return { arrays, holds: (observations) => Boolean(term(observations)) };
}
