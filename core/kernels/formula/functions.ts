// Every operator and function of the formula language, in terms of the operations on blocks.
import { erf, erfc } from "./error-function.ts";
import {
  absolute,
  add,
  atMost,
  choose,
  cosine,
  divide,
  elementwise,
  equal,
  exponential,
  greatest,
  least,
  less,
  logarithm,
  multiply,
  type Operation,
  power,
  roundDown,
  sine,
  squareRoot,
  subtract,
} from "./operations.ts";
import type { Program, Term } from "./program.ts";

/** A term for each component. A scalar has one. */
export type Value = readonly Term[];

/** What an argument must be: a scalar, 2 or more components, exactly 3, or anything. */
export type Shape = "scalar" | "vector" | "triple" | "any";

export interface FormulaFunction {
  /** Without them, it takes several arguments of any shape, or else one vector. */
  readonly parameters?: readonly Shape[];
  /** Its vectors all have one length by now. */
  build(program: Program, args: readonly Value[]): Value;
}

type Builder = (program: Program, ...terms: Term[]) => Term;

/** A scalar goes with every component of a vector. */
function perComponent(args: readonly Value[], build: (terms: Term[]) => Term): Value {
  const widest = args.reduce((a, b) => (b.length > a.length ? b : a));
  return widest.map((_, component) => build(args.map((value) => value[component] ?? value[0])));
}

function built(build: Builder, arity = build.length - 1): FormulaFunction {
  return {
    parameters: new Array<Shape>(arity).fill("any"),
    build: (program, args) => perComponent(args, (terms) => build(program, ...terms)),
  };
}

function direct(operation: Operation, arity = operation.length - 2): FormulaFunction {
  return built((program, ...terms) => program.apply(operation, ...terms), arity);
}

function plain(compute: (a: number, b: number, c: number) => number | boolean): FormulaFunction {
  return direct(elementwise(compute), compute.length);
}

/** Whether two vectors are equal, or one is less, has no single answer. */
function ofScalars({ parameters, build }: FormulaFunction): FormulaFunction {
  return { parameters: parameters?.map(() => "scalar"), build };
}

function fold(program: Program, operation: Operation, terms: readonly Term[]): Term {
  return terms.reduce((a, b) => program.apply(operation, a, b));
}

function reduction(combine: (program: Program, terms: readonly Term[]) => Term): FormulaFunction {
  return {
    build: (program, args) =>
      args.length === 1
        ? [combine(program, args[0])]
        : perComponent(args, (terms) => combine(program, terms)),
  };
}

function dot(program: Program, a: Value, b: Value): Term {
  const products = a.map((term, component) => program.apply(multiply, term, b[component]));
  return fold(program, add, products);
}

const length = (program: Program, a: Value): Term => program.apply(squareRoot, dot(program, a, a));

/** A small whole power is a few products, which are many times as fast. */
function raise(program: Program, base: Term, exponent: Term): Term {
  const { constant: times = 0 } = exponent;
  if (times === 0.5) return program.apply(squareRoot, base);
  if (!Number.isInteger(times) || times < 1 || times > 8) return program.apply(power, base, exponent);
  return fold(program, multiply, new Array<Term>(times).fill(base));
}

const truth = (program: Program, a: Term): Term => program.apply(choose, a, 1, 0);
const not = (program: Program, a: Term): Term => program.apply(choose, a, 0, 1);

/** Halves go away from zero, as in C and Fortran. */
const round = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));
const nearlyEqual = (a: number, b: number): boolean =>
  a === b || Math.abs(a - b) / Math.max(1, Math.abs(a), Math.abs(b)) <= 1e-10;

const COMPARISONS: Record<string, FormulaFunction> = {
  "<": direct(less),
  "<=": direct(atMost),
  ">": built((program, a, b) => program.apply(less, b, a)),
  ">=": built((program, a, b) => program.apply(atMost, b, a)),
  "==": direct(equal),
  "!=": built((program, a, b) => not(program, program.apply(equal, a, b))),
  and: built((program, a, b) => program.apply(choose, a, truth(program, b), 0)),
  or: built((program, a, b) => program.apply(choose, a, 1, truth(program, b))),
  not: built(not),
  equal: plain(nearlyEqual),
  not_equal: plain((a, b) => !nearlyEqual(a, b)),
  inrange: plain((low, x, high) => low <= x && x <= high),
  isnan: plain(Number.isNaN),
  isfinite: plain(Number.isFinite),
};

const FROM_MATH =
  "acos acosh asin asinh atan atan2 atanh ceil cosh expm1 log10 log1p log2 sign sinh tan tanh trunc";

const ARITHMETIC: Record<string, FormulaFunction> = {
  ...Object.fromEntries(FROM_MATH.split(" ").map((name) => [name, plain(Math[name as "atan2"])])),
  "+": direct(add),
  "-": direct(subtract),
  "*": direct(multiply),
  "/": direct(divide),
  "%": plain((a, b) => a % b),
  "^": built(raise),
  negate: built((program, a) => program.apply(multiply, a, -1)),
  pow: built(raise),
  abs: direct(absolute),
  floor: direct(roundDown),
  sqrt: direct(squareRoot),
  exp: direct(exponential),
  ln: direct(logarithm),
  log: direct(logarithm),
  sin: direct(sine),
  cos: direct(cosine),
  hypot: plain((a, b) => Math.hypot(a, b)),
  sgn: plain(Math.sign),
  round: plain(round),
  roundn: plain((x, digits) => round(x * 10 ** Math.floor(digits)) / 10 ** Math.floor(digits)),
  frac: plain((x) => x - Math.trunc(x)),
  logn: plain((x, base) => Math.log(x) / Math.log(base)),
  root: plain((x, n) => (x < 0 && n % 2 === 1 ? -((-x) ** (1 / n)) : x ** (1 / n))),
  cot: plain((x) => 1 / Math.tan(x)),
  sec: plain((x) => 1 / Math.cos(x)),
  csc: plain((x) => 1 / Math.sin(x)),
  sinc: plain((x) => (x === 0 ? 1 : Math.sin(x) / x)),
  deg2rad: built((program, x) => program.apply(multiply, x, Math.PI / 180)),
  rad2deg: built((program, x) => program.apply(multiply, x, 180 / Math.PI)),
  erf: plain(erf),
  erfc: plain(erfc),
  ncdf: plain((x) => erfc(-x / Math.SQRT2) / 2),
  clamp: built((program, low, x, high) => program.apply(least, program.apply(greatest, x, low), high)),
  iclamp: plain((low, x, high) => (x > low && x < high ? (x <= (low + high) / 2 ? low : high) : x)),
  if: { ...direct(choose), parameters: ["scalar", "any", "any"] },
  min: reduction((program, terms) => fold(program, least, terms)),
  max: reduction((program, terms) => fold(program, greatest, terms)),
  sum: reduction((program, terms) => fold(program, add, terms)),
  mul: reduction((program, terms) => fold(program, multiply, terms)),
  avg: reduction((program, terms) => program.apply(divide, fold(program, add, terms), terms.length)),
};

const VECTORS: Record<string, FormulaFunction> = {
  mag: { parameters: ["vector"], build: (program, [a]) => [length(program, a)] },
  norm: {
    parameters: ["vector"],
    build: (program, [a]) => a.map((term) => program.apply(divide, term, length(program, a))),
  },
  dot: { parameters: ["vector", "vector"], build: (program, [a, b]) => [dot(program, a, b)] },
  cross: {
    parameters: ["triple", "triple"],
    build(program, [a, b]) {
      const product = (i: number, j: number): Term => program.apply(multiply, a[i % 3], b[j % 3]);
      return a.map((_, axis) =>
        program.apply(subtract, product(axis + 1, axis + 2), product(axis + 2, axis + 1)),
      );
    },
  },
};

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...Object.entries({ ...VECTORS, ...ARITHMETIC }),
  ...Object.entries(COMPARISONS).map(([name, comparison]) => [name, ofScalars(comparison)] as const),
]);
