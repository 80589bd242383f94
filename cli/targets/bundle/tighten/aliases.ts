// Finds the built-ins and the texts that a bundle spells out often enough for a short name to pay.
import type { AnyNode, Identifier, Literal } from "acorn";
import { addTo } from "../../../tree/grouping.ts";
import { isCallee, memberOf, parentOf, type Use, type Uses } from "./uses.ts";

/** Every platform has these. */
const BUILT_INS =
  /^((Big)?(Int|Uint|Float)(8|32|64)Array|Array(Buffer)?|Math|Number|Object|String|(Weak)?(Map|Set))$/;
/** None of these reads its `this`. */
const FUNCTIONS =
  /^(Math\.(?!random)[a-z]\w+|Number\.is\w+|Object\.(assign|entries|fromEntries|hasOwn|keys|values)|Array\.isArray|ArrayBuffer\.isView)$/;
/** The bytes of a short name. */
const NAME = 2;

function isFunctionValue(node: AnyNode, parent?: AnyNode): boolean {
  const isMethod = parent?.type === "MethodDefinition" || (parent?.type === "Property" && parent.method);
  return !isMethod && /Function|^Class(Expression|Declaration)$/.test(node.type);
}

/**
 * Tells whether a use lies in a function whose source may be run elsewhere, as a worker's is. That one must not come
 * to depend on an alias. It is a function that becomes a value, and reads no variable of the program's top level.
 */
function portability({ declared, reads }: Uses, onlyCalled: ReadonlySet<AnyNode>) {
  const tied = new Set(onlyCalled);
  for (const name of declared) {
    for (const { path } of reads.get(name) ?? [])
      for (const node of path) if (node.type !== "FunctionDeclaration") tied.add(node);
  }
  return ({ path }: Use<AnyNode>) =>
    path.some((node, at) => !tied.has(node) && isFunctionValue(node, path[at - 1]));
}

function spellingOf(use: Use<Identifier>, code: string): Use<AnyNode> | undefined {
  const member = memberOf(use);
  if (member && isCallee(member) && FUNCTIONS.test(code.slice(member.node.start, member.node.end)))
    return member;
  const parent = parentOf(use);
  return parent.type === "Property" && parent.shorthand ? undefined : use;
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

/** The uses to replace, by the expression that they all stand for. */
export function repeatedIn(
  code: string,
  uses: Uses,
  onlyCalled: ReadonlySet<AnyNode>,
): [string, Use<AnyNode>[]][] {
  const builtIns = [...uses.reads]
    .filter(([name, reads]) => BUILT_INS.test(name) && !uses.writes.has(name) && !reads.some(isPatch))
    .flatMap(([, reads]) => reads.flatMap((use) => spellingOf(use, code) ?? []));
  const texts = [...uses.texts.values()].flatMap((same) =>
    same.length > 1 ? same.filter(isPlainValue) : [],
  );
  const isPortable = portability(uses, onlyCalled);
  const found = new Map<string, Use<AnyNode>[]>();
  for (const use of [...builtIns, ...texts]) {
    const { node } = use;
    if (isPortable(use)) continue;
    addTo(
      found,
      node.type === "Literal" ? JSON.stringify(node.value) : code.slice(node.start, node.end),
      use,
    );
  }
  // A keyword before it, as in `return"x"`, may come to need a space.
  return [...found].filter(([{ length }, nodes]) => nodes.length * (length - NAME - 0.5) > length + NAME + 2);
}
