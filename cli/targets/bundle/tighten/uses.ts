// How a minified bundle uses its names. esbuild gives no inner variable the name of an outer one, and where two
// variables do share a name, the uses of both only make each look less free to be changed.
import type { AnyNode, Identifier, Literal, MemberExpression, Program } from "acorn";
import { ancestor } from "acorn-walk";
import { addTo } from "../../../tree/grouping.ts";

/** A node with what holds it, from the program down to the node itself. */
export interface Use<Kind extends AnyNode> {
  readonly node: Kind;
  readonly path: readonly AnyNode[];
}

export interface Uses {
  /** The functions and variables that the program itself declares. */
  readonly declared: ReadonlySet<string>;
  /** Where each of those is read, and each name that is too long to be a minified one. */
  readonly reads: Map<string, Use<Identifier>[]>;
  /** How often each name is declared or assigned. */
  readonly writes: Map<string, number>;
  /** Where each text stands as a value. */
  readonly texts: Map<string, Use<Literal>[]>;
  /** The statements of the program that hold `this`, `arguments` or `new.target`. */
  readonly withReceiver: Set<AnyNode>;
  readonly exported: Set<string>;
}

function declaredIn({ body }: Program): string[] {
  const ids = body.flatMap((statement): AnyNode[] => {
    if (statement.type === "VariableDeclaration") return statement.declarations.map(({ id }) => id);
    return statement.type === "FunctionDeclaration" ? [statement.id] : [];
  });
  return ids.flatMap((id) => (id.type === "Identifier" ? id.name : []));
}

export function usesIn(program: Program): Uses {
  const uses: Uses = {
    declared: new Set(declaredIn(program)),
    reads: new Map(),
    writes: new Map(),
    texts: new Map(),
    withReceiver: new Set(),
    exported: new Set(),
  };
  const write = ({ name }: Identifier) => uses.writes.set(name, (uses.writes.get(name) ?? 0) + 1);
  ancestor(program, {
    Identifier(node, _, path) {
      if (node.name.length < 3 && !uses.declared.has(node.name)) return;
      if (node.name === "arguments") uses.withReceiver.add(path[1]);
      if (path.at(-2)?.type === "UpdateExpression") write(node);
      addTo(uses.reads, node.name, { node, path: [...path] });
    },
    Pattern(node) {
      if (node.type === "Identifier") write(node);
    },
    Literal(node, _, path) {
      if (typeof node.value === "string") addTo(uses.texts, node.value, { node, path: [...path] });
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
