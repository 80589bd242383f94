// Checks a formula's syntax tree, and turns it into terms of a program.
import { quote } from "../../diagnostics/problem.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { type Expression, formulaProblem } from "../../expression/parse.ts";
import { FUNCTIONS, type Shape, type Value } from "./functions.ts";
import type { Program } from "./program.ts";

type Call = Extract<Expression, { kind: "call" }>;
export type Name = Extract<Expression, { kind: "name" }>;

/** A value is `undefined` while the data that it depends on is not there yet. */
export type Resolver = (name: Name) => Value | undefined;

const SHAPES: Record<Shape, { fits(components: number): boolean; words: string }> = {
  scalar: { fits: (components) => components === 1, words: "a scalar" },
  vector: { fits: (components) => components > 1, words: "a vector" },
  triple: { fits: (components) => components === 3, words: "a vector of 3 components" },
  any: { fits: () => true, words: "" },
};

const describe = ({ length }: Value): string =>
  length === 1 ? "a scalar" : `a vector of ${length} components`;

/** The formula's value, or `undefined` if it depends on one that is. Whatever is known is checked all the same. */
export function compile(
  text: string,
  root: Expression,
  program: Program,
  resolve: Resolver,
): Value | undefined {
  function refuse({ at }: Expression, reason: string, remedy: string): never {
    throw formulaProblem(text, at, reason, remedy);
  }

  function component({ args }: Call): Value | undefined {
    const [vector, index] = args.map(visit);
    const at = index?.length === 1 ? index[0].constant : undefined;
    if (at === undefined || !Number.isInteger(at) || at < 0) {
      refuse(args[1], "A component is chosen by a whole number.", "Write v[0] for the first.");
    }
    if (vector && at >= vector.length) {
      const remedy = `Choose one from 0 to ${vector.length - 1}.`;
      refuse(args[1], `There is no component ${at} in ${describe(vector)}.`, remedy);
    }
    return vector && [vector[at]];
  }

  function checkShape(call: Call, at: number, value: Value, shape: Shape): void {
    if (SHAPES[shape].fits(value.length)) return;
    const reason = `${quote(call.name)} needs ${SHAPES[shape].words} here, but this is ${describe(value)}.`;
    const acrossPoints = !FUNCTIONS.get(call.name)?.parameters;
    const remedy = acrossPoints
      ? `A formula sees one point, cell or row at a time. Write ${call.name}(a, b), or give it a vector.`
      : shape === "scalar"
        ? "Take its length with mag(v), or a component with v_X or v[0]."
        : "Build a vector as a*iHat + b*jHat + c*kHat.";
    refuse(call.args[at], reason, remedy);
  }

  function apply(call: Call): Value | undefined {
    const { name, args } = call;
    const known = FUNCTIONS.get(name);
    if (!known) {
      const names = [...FUNCTIONS.keys()].filter((other) => /^\w/.test(other));
      refuse(
        call,
        `There is no function ${quote(name)}.`,
        `${didYouMean(name, names)}docs/reference/formulas.md lists them all.`,
      );
    }
    const { parameters = args.map((): Shape => (args.length === 1 ? "vector" : "any")) } = known;
    if (parameters.length !== args.length) {
      const wanted = parameters.length === 1 ? "1 argument" : `${parameters.length} arguments`;
      refuse(call, `${quote(name)} takes ${wanted}, not ${args.length}.`, `Give it ${wanted}.`);
    }
    const values = args.map(visit);
    const vector = values.find((value) => value && value.length > 1);
    for (const [at, value] of values.entries()) {
      if (!value) continue;
      checkShape(call, at, value, parameters[at]);
      if (vector && value.length > 1 && value.length !== vector.length) {
        const reason = `${quote(name)} cannot combine ${describe(vector)} with one of ${value.length}.`;
        refuse(call, reason, "Build the shorter one up as v_X*iHat + v_Y*jHat.");
      }
    }
    return values.every((value) => value !== undefined) ? known.build(program, values) : undefined;
  }

  function visit(expression: Expression): Value | undefined {
    if (expression.kind === "number") return [program.constant(expression.value)];
    if (expression.kind === "name") return resolve(expression);
    return expression.name === "component" ? component(expression) : apply(expression);
  }

  return visit(root);
}
