// A function's source may be run elsewhere, as a worker's is, and must then not depend on an alias.
// That is ruled out where it reads a variable from outside itself.
import type { AnyNode, Identifier } from "acorn";
import { remembered } from "../../../tree/grouping.ts";

const FUNCTIONS = new Set([
  "ArrowFunctionExpression",
  "FunctionExpression",
  "FunctionDeclaration",
  "ClassExpression",
  "ClassDeclaration",
]);

export function isFunction({ type }: AnyNode): boolean {
  return FUNCTIONS.has(type);
}

/** No global has so short a name. */
export function isMinified(name: string): boolean {
  return name.length < 3;
}

/** Follows a walk that visits each node after its children. A path leads from the program to the node. */
export class Closures {
  /** The functions and classes that read a variable from outside. */
  readonly found = new Set<AnyNode>();
  readonly #scopes = new Map<AnyNode | undefined, { read: Set<string>; own: Set<string> }>();

  #scope(owner: AnyNode | undefined) {
    return remembered(this.#scopes, owner, () => ({ read: new Set(), own: new Set() }));
  }

  read({ name }: Identifier, path: readonly AnyNode[]): void {
    if (isMinified(name)) this.#scope(path.findLast(isFunction)).read.add(name);
  }

  /** An assignment counts as a declaration, which can only hide a closure. */
  write(id: Identifier, path: readonly AnyNode[]): void {
    const declares = (node: AnyNode) => "id" in node && node.id === id && node.type.endsWith("Declaration");
    this.#scope(path.findLast((node) => isFunction(node) && !declares(node))).own.add(id.name);
  }

  leave(owner: AnyNode, path: readonly AnyNode[]): void {
    const { read, own } = this.#scope(owner);
    const outer = this.#scope(path.findLast((node) => node !== owner && isFunction(node)));
    for (const name of read) {
      if (own.has(name)) continue;
      this.found.add(owner);
      outer.read.add(name);
    }
  }
}
