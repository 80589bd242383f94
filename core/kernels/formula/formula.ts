// A formula as a property, and its values on a dataset or a table. A user's text is never run as code.
import type { DataArray } from "../../data/array.ts";
import { type Association, arraysOf, findArray } from "../../data/attributes.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Dataset, Leaf } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { listArrays } from "../../data/select.ts";
import { inContext, quote } from "../../diagnostics/problem.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { arraysNamedIn, findComponent } from "../../expression/names.ts";
import { type Expression, formulaProblem, parseExpression } from "../../expression/parse.ts";
import type { Property } from "../../pipeline/property.ts";
import { text } from "../../pipeline/property-types.ts";
import {
  BLOCK_LENGTH,
  type BlockReader,
  componentReader,
  coordinateReader,
  eachBlock,
} from "../arrays/blocks.ts";
import { compile, type Name } from "./compile.ts";
import type { Value } from "./functions.ts";
import { type Layout, link, Program } from "./program.ts";

export interface Formula {
  readonly text: string;
  readonly expression: Expression;
  /** Every array that it may read. */
  readonly arrays: readonly string[];
  /** The number of components of its result, where that does not depend on the data. */
  readonly components?: number;
  /** Where in the text it first uses coordinates, if it does. */
  readonly coordinatesAt?: number;
}

const CONSTANTS = new Map(
  Object.entries({ iHat: [1, 0, 0], jHat: [0, 1, 0], kHat: [0, 0, 1], true: [1], false: [0] }),
);
const COORDINATES = new Map(Object.entries({ coords: [0, 1, 2], coordsX: [0], coordsY: [1], coordsZ: [2] }));

/** A name in quotes is always an array's. */
function isReserved(text: string, { name, at }: Name): boolean {
  return (CONSTANTS.has(name) || COORDINATES.has(name)) && !/["']/.test(text[at]);
}

/** Parses a formula, and refuses whatever is wrong with it on any data. */
function parseFormula(text: string): Formula {
  const expression = parseExpression(text);
  const program = new Program();
  const arrays: string[] = [];
  let coordinatesAt: number | undefined;
  const value = compile(text, expression, program, (node) => {
    if (!isReserved(text, node)) {
      arrays.push(...arraysNamedIn(node));
      return undefined;
    }
    if (COORDINATES.has(node.name)) coordinatesAt ??= node.at;
    return reserved(node.name, program, () => readIndices);
  });
  return { text, expression, arrays: [...new Set(arrays)], components: value?.length, coordinatesAt };
}

/** Refuses coordinates anywhere but on points. */
export function checkCoordinates({ text, coordinatesAt }: Formula, association: Association): void {
  if (coordinatesAt === undefined || association === "POINTS") return;
  const remedy = "CellCenters turns cells into points. Put an array of this name in quotes.";
  throw formulaProblem(text, coordinatesAt, "Only points have coordinates.", remedy);
}

/** A property that holds a formula, and reads the arrays that it names. */
export function formula(): Property<string, Formula> {
  const source = text();
  return {
    type: source.type,
    parse: (given) => parseFormula(source.parse(given)),
    reads: ({ arrays }) => arrays,
  };
}

function reserved(
  name: string,
  program: Program,
  open: (axis: number) => BlockReader,
  points?: DataArray,
): Value | undefined {
  return (
    CONSTANTS.get(name)?.map((value) => program.constant(value)) ??
    COORDINATES.get(name)?.map((axis) =>
      program.input(`axis ${axis}`, () => open(axis), points && { array: points, component: axis }),
    )
  );
}

const readIndices: BlockReader = (block, start, count) => {
  for (let at = 0; at < count; at++) block[at] = start + at;
};

/** Where a formula is evaluated. */
export interface Domain {
  readonly data: Leaf;
  /** "ROWS" for a table, and only for a table. */
  readonly association: Association;
  /** A name that stands for the index of each point, cell or row, unless an array has it. */
  readonly indexName?: string;
}

function unknownName(text: string, { name, at }: Name, { data, association }: Domain): Error {
  const kind = { POINTS: "point array", CELLS: "cell array", ROWS: "column", FIELD: "array" }[association];
  const elsewhere = findArray(arraysOf(data, association === "CELLS" ? "POINTS" : "CELLS"), name);
  const names = [
    ...arraysOf(data, association).map((array) => array.name),
    ...COORDINATES.keys(),
    ...CONSTANTS.keys(),
  ];
  const hint = elsewhere
    ? `It is on the ${association === "CELLS" ? "points" : "cells"}: work there, or convert it first. `
    : didYouMean(name, names);
  const problem = formulaProblem(text, at, `There is no ${kind} ${quote(name)}.`, hint + listArrays(data));
  return inContext(problem, "", { missingArray: true });
}

function resolve(
  text: string,
  node: Name,
  domain: Domain,
  program: Program,
  memory: Memory,
): Value | undefined {
  const { data, association, indexName } = domain;
  const { name, at } = node;
  if (isReserved(text, node)) {
    const open = (axis: number): BlockReader => coordinateReader(data as Dataset, axis, memory);
    return reserved(name, program, open, "points" in data ? data.points : undefined);
  }
  const arrays = arraysOf(data, association);
  const whole = findArray(arrays, name);
  const part = whole ? undefined : findComponent(arrays, name);
  const array = whole ?? part?.array;
  if (!array && name === "pi") return [program.constant(Math.PI)];
  if (!array && name === indexName) return [program.input("index", () => readIndices)];
  if (!array) throw unknownName(text, node, domain);
  if (array.type === "String") {
    throw formulaProblem(text, at, `${quote(name)} holds text.`, "A formula needs arrays of numbers.");
  }
  const components = part ? [part.component] : Array.from({ length: array.components }, (_, each) => each);
  return components.map((each) =>
    program.input(`${each} ${array.name}`, () => componentReader(array, each, memory), {
      array,
      component: each,
    }),
  );
}

/** A formula that is ready to run on some data. */
export interface Evaluation {
  readonly tuples: number;
  readonly components: number;
  readonly layout: Layout;
  /** Computes one block after another. `visit` gets a block for each component, of which `count` numbers are valid. */
  each(visit: (blocks: readonly Float64Array[], start: number, count: number) => void): void;
}

export function evaluate(formula: Formula, domain: Domain, memory: Memory): Evaluation {
  const { text, expression } = formula;
  const { data, association } = domain;
  checkCoordinates(formula, association);
  const count = association === "CELLS" ? cellCount : pointCount;
  const tuples = data.kind === "table" ? (data.rowData[0]?.tuples ?? 0) : count(data);
  const program = new Program();
  const results =
    compile(text, expression, program, (name) => resolve(text, name, domain, program, memory)) ?? [];
  const layout = program.layOut(results);
  return {
    tuples,
    components: results.length,
    layout,
    each(visit) {
      const { blocks, run } = link(layout, Math.min(tuples, BLOCK_LENGTH), memory);
      eachBlock(tuples, (start, count) => {
        run(start, count);
        visit(blocks, start, count);
      });
    },
  };
}

/** 1 for each point, cell or row where a formula is true, and 0 where it is zero or `NaN`. */
export function whereTrue(condition: Formula, domain: Domain, memory: Memory): Uint8Array {
  const { tuples, components, each } = evaluate(condition, domain, memory);
  if (components > 1) {
    throw formulaProblem(
      condition.text,
      0,
      "This is a vector, not a condition.",
      "Compare it, as in mag(v) > 1.",
    );
  }
  const marks = memory.empty(Uint8Array, tuples);
  each(([block], start, count) => {
    for (let at = 0; at < count; at++) marks[start + at] = block[at] ? 1 : 0;
  });
  return marks;
}
