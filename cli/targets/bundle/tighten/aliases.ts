// Finds the built-ins, values and keys that a bundle spells out often enough for a short name to pay.
import type { AnyNode, Identifier, Literal, MemberExpression } from "acorn";
import { addTo } from "../../../tree/grouping.ts";
import { isFunction } from "./closures.ts";
import { isCallee, memberOf, parentOf, type Use, type Uses } from "./uses.ts";

/** Every platform has these. */
const BUILT_INS =
  /^((Big)?(Int|Uint|Float)(8|32|64)Array|Array(Buffer)?|Math|Number|Object|String|(Weak)?(Map|Set))$/;
/** None of these reads its `this`. */
const FUNCTIONS =
  /^(Math\.(?!random)[a-z]\w+|Number\.is\w+|Object\.(assign|entries|fromEntries|hasOwn|keys|values)|Array\.isArray|ArrayBuffer\.isView)$/;
const LOOPS = new Set([
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
  "WhileStatement",
  "DoWhileStatement",
]);
/** The bytes of a short name. */
const NAME = 2;

/** A stretch of code that an alias can take the place of. */
export interface Repeat {
  /** What the alias stands for. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** What goes before and after the alias. */
  readonly around: readonly [string, string];
  readonly path: readonly AnyNode[];
}

function isInLoop({ path }: Use<AnyNode>): boolean {
  return path.some(({ type }) => LOOPS.has(type));
}

function whole(value: string, { node: { start, end }, path }: Use<AnyNode>): Repeat {
  return { value, start, end, around: [" ", " "], path };
}

function builtIn(use: Use<Identifier>, code: string): Repeat[] {
  const member = memberOf(use);
  const spelling = member && isCallee(member) ? code.slice(member.node.start, member.node.end) : "";
  if (member && FUNCTIONS.test(spelling)) return [whole(spelling, member)];
  const parent = parentOf(use);
  return parent.type === "Property" && parent.shorthand ? [] : [whole(use.node.name, use)];
}

/**
 * `object.name` as `object[alias]`, which V8 compiles to the same code. A method keeps its name, which an error would
 * show, and so does `length` in a loop, for which V8 has shortcuts in every tier.
 */
function access(use: Use<MemberExpression>, code: string): Repeat[] {
  const { property, optional, end } = use.node;
  const name = code.slice(property.start, end);
  if ((name === "length" && isInLoop(use)) || isCallee(use) || code[property.start - 1] !== ".") return [];
  const start = optional ? property.start : property.start - 1;
  return [{ value: JSON.stringify(name), start, end, around: ["[", "]"], path: use.path }];
}

/** `{ name: value }` as `{ [alias]: value }`. */
function key({ node: { name, start, end }, path }: Use<Identifier>): Repeat[] {
  if (name === "__proto__") return [];
  return [{ value: JSON.stringify(name), start, end, around: ["[", "]"], path }];
}

/** As in `Math.max = ...`. */
function isPatch(use: Use<Identifier>): boolean {
  const member = memberOf(use);
  const parent = member && parentOf(member);
  return parent?.type === "AssignmentExpression" && parent.left === member?.node;
}

/** Not a module's name, which other bundlers look for, nor what `typeof` is compared with, which V8 looks for. */
function isPlainValue(use: Use<Literal>): boolean {
  const parent = parentOf(use);
  if (parent.type === "BinaryExpression")
    return ![parent.left, parent.right].some((side) => side.type === "UnaryExpression");
  return !/^(Import|Export|ExpressionStatement)/.test(parent.type);
}

/** Whether a path leads into a function that may be run from its source: see closures.ts. */
function isPortable(path: readonly AnyNode[], { closures }: Uses, onlyCalled: ReadonlySet<AnyNode>): boolean {
  // Several functions of the program may be sent together, and call each other there.
  if (path[1].type === "FunctionDeclaration" && !onlyCalled.has(path[1])) return true;
  const standsAlone = (node: AnyNode) => isFunction(node) && !closures.has(node) && !onlyCalled.has(node);
  return path.some((node, at) => standsAlone(node) && path[at - 1].type !== "MethodDefinition");
}

function pays([value, repeats]: [string, Repeat[]]): boolean {
  // A keyword before it, as in `return"x"`, may come to need a space.
  const saved = repeats.map(({ start, end, around }) => end - start - NAME - (around[0] === "[" ? 2 : 0.25));
  return saved.reduce((sum, bytes) => sum + bytes) > value.length + NAME + 2;
}

/** What to replace, by the value that it all stands for. */
export function repeatedIn(code: string, uses: Uses, onlyCalled: ReadonlySet<AnyNode>): [string, Repeat[]][] {
  const builtIns = [...uses.reads]
    .filter(([name, reads]) => BUILT_INS.test(name) && !uses.writes.has(name) && !reads.some(isPatch))
    .flatMap(([, reads]) => reads.flatMap((use) => builtIn(use, code)));
  const texts = uses.texts.filter(isPlainValue).map((use) => whole(JSON.stringify(use.node.value), use));
  const voids = uses.voids.filter((use) => !isInLoop(use)).map((use) => whole("void 0", use));
  const keys = [...uses.members.flatMap((use) => access(use, code)), ...uses.keys.flatMap(key)];
  const found = new Map<string, Repeat[]>();
  for (const repeat of [...builtIns, ...texts, ...voids, ...keys])
    if (!isPortable(repeat.path, uses, onlyCalled)) addTo(found, repeat.value, repeat);
  return [...found].filter(pays);
}
