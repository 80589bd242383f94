// How a minified bundle uses its names. esbuild gives no inner variable the name of an outer one, and where two
// variables do share a name, the uses of both only make each look less free to be changed.
import type { AnyNode, Identifier, Literal, MemberExpression, Program } from "acorn";
import { ancestor } from "acorn-walk";
import { addTo } from "../../../tree/grouping.ts";
import { Closures, isMinified } from "./closures.ts";

/** A node with what holds it, from the program down to the node itself. */
export interface Use<Kind extends AnyNode> {
  readonly node: Kind;
  readonly path: readonly AnyNode[];
}

export interface Uses {
  /** Where each global, and each function that the program itself declares, is read. */
  readonly reads: Map<string, Use<Identifier>[]>;
  /** How often each name is declared or assigned. */
  readonly writes: Map<string, number>;
  readonly texts: Use<Literal>[];
  /** Each `void 0`. */
  readonly voids: Use<AnyNode>[];
  /** Each `object.name` with a long name. */
  readonly members: Use<MemberExpression>[];
  /** The long names before the colons of object literals and patterns. */
  readonly keys: Use<Identifier>[];
  /** The functions and classes that read a variable from outside. */
  readonly closures: ReadonlySet<AnyNode>;
  /** The statements of the program that hold `this`, `arguments` or `new.target`. */
  readonly withReceiver: Set<AnyNode>;
  readonly exported: Set<string>;
}

/** Whether `.name` is longer than `[ab]`. */
function isLong({ name }: Identifier): boolean {
  return name.length > 4;
}

export function usesIn(program: Program): Uses {
  const functions = new Set(program.body.map((node) => node.type === "FunctionDeclaration" && node.id.name));
  const closures = new Closures();
  const uses: Uses = {
    reads: new Map(),
    writes: new Map(),
    texts: [],
    voids: [],
    members: [],
    keys: [],
    closures: closures.found,
    withReceiver: new Set(),
    exported: new Set(),
  };
  function addKeys(properties: readonly AnyNode[], path: readonly AnyNode[]): void {
    for (const node of properties) {
      if (node.type !== "Property" || node.computed || node.shorthand || node.method || node.kind !== "init")
        continue;
      if (node.key.type === "Identifier" && isLong(node.key))
        uses.keys.push({ node: node.key, path: [...path, node, node.key] });
    }
  }
  ancestor(program, {
    ObjectExpression: ({ properties }, _, path) => addKeys(properties, path),
    // The error for a value that is missing quotes the first key.
    ObjectPattern: ({ properties }, _, path) => addKeys(properties.slice(1), path),
    Identifier(node, _, path) {
      closures.read(node, path);
      if (node.name === "arguments") uses.withReceiver.add(path[1]);
      if (functions.has(node.name) || !isMinified(node.name))
        addTo(uses.reads, node.name, { node, path: [...path] });
    },
    Pattern(node, _, path) {
      if (node.type !== "Identifier") return;
      closures.write(node, path);
      uses.writes.set(node.name, (uses.writes.get(node.name) ?? 0) + 1);
    },
    Function: (node, _, path) => closures.leave(node as AnyNode, path),
    Class: (node, _, path) => closures.leave(node as AnyNode, path),
    Literal(node, _, path) {
      if (typeof node.value === "string") uses.texts.push({ node, path: [...path] });
    },
    UnaryExpression(node, _, path) {
      if (node.operator === "void" && node.argument.type === "Literal")
        uses.voids.push({ node, path: [...path] });
    },
    MemberExpression(node, _, path) {
      const { computed, property } = node;
      if (!computed && property.type === "Identifier" && isLong(property))
        uses.members.push({ node, path: [...path] });
    },
    ThisExpression: (_node, _, path) => uses.withReceiver.add(path[1]),
    MetaProperty: ({ meta }, _, path) => meta.name === "new" && uses.withReceiver.add(path[1]),
    ExportNamedDeclaration({ specifiers }) {
      for (const { local } of specifiers) if (local.type === "Identifier") uses.exported.add(local.name);
    },
  });
  return uses;
}

export function parentOf({ path }: Use<AnyNode>): AnyNode {
  return path[path.length - 2];
}

export function isCallee(use: Use<AnyNode>): boolean {
  const parent = parentOf(use);
  return parent.type === "CallExpression" && parent.callee === use.node;
}

/** `Math.max`, for that use of `Math`. */
export function memberOf(use: Use<Identifier>): Use<MemberExpression> | undefined {
  const parent = parentOf(use);
  const isObject = parent.type === "MemberExpression" && parent.object === use.node && !parent.computed;
  return isObject ? { node: parent, path: use.path.slice(0, -1) } : undefined;
}
