// Finds what a file's own code does with its imports and its exported bindings.
import { isExportsObject } from "./commonjs-exports.ts";
import { ts } from "./compiler.ts";
import {
  type Entry,
  LOOKUP_MARKER,
  memberOf,
  type Read,
  type Reference,
  type Site,
  type Use,
} from "./outline.ts";
import {
  boundNames,
  declaredNames,
  dottedName,
  isAccess,
  isAssignment,
  isDynamicImport,
  isRequire,
  keyOf,
  nameOf,
  nodeAt,
  publishesGlobal,
  siteOf,
  specifierOf,
  wrapped,
} from "./syntax.ts";

/** The local that stands for a CommonJS file's own `module.exports`. */
export const OWN_EXPORTS = "module.exports";

const ENUMERATION = /^(Object\.(keys|values|entries|hasOwn|getOwnPropertyNames)|Reflect\.(get|has|ownKeys))$/;

export function isMarked(node: ts.Node): boolean {
  const { text } = node.getSourceFile();
  if (!text.includes(LOOKUP_MARKER)) return false;
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  return text.slice(statement.pos, node.getStart()).includes(LOOKUP_MARKER);
}

function useOf(node: ts.Node): Use {
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isTypeOfExpression(parent)) return "itself";
  if (isAssignment(parent) && (parent.left === node || publishesGlobal(parent))) return "itself";
  if (ts.isCallExpression(parent)) {
    if (parent.expression === node) return "itself";
    return parent.arguments[0] === node && ENUMERATION.test(dottedName(parent.expression) ?? "")
      ? "lookup"
      : "all";
  }
  const isKeyed = ts.isElementAccessExpression(parent) && parent.expression === node;
  const isTested = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
  return isKeyed || ts.isForInStatement(parent) || (isTested && parent.right === node) ? "lookup" : "all";
}

/** Follows `node.a.b` or `const { a, b } = node` outwards, to what is done with the value in the end. */
export function readsFrom(node: ts.Node, value: Reference): Read[] {
  const { parent } = node;
  if (wrapped(parent) === node) return readsFrom(parent, value);
  const key = isAccess(parent) && parent.expression === node ? keyOf(parent) : undefined;
  if (key !== undefined) return readsFrom(parent, memberOf(value, [key]));
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
    return parent.name.elements.map((element) => {
      const name = element.dotDotDotToken ? undefined : nameOf(element.propertyName ?? element.name);
      return { value: memberOf(value, name === undefined ? [] : [name]), use: "all", site: siteOf(node) };
    });
  }
  return [{ value, use: useOf(node), site: siteOf(node) }];
}

function readsOfCall(call: ts.CallExpression, specifier: string): Read[] {
  const value: Reference = { kind: "import", specifier, path: [] };
  const isPromise = isDynamicImport(call);
  if (isPromise && !ts.isAwaitExpression(call.parent)) return [{ value, use: "all", site: siteOf(call) }];
  return [{ value, use: "itself", site: siteOf(call) }, ...readsFrom(isPromise ? call.parent : call, value)];
}

/** The names that a function or a block hides. A `var` that is missed only makes the builder keep more. */
export function namesOfScope(node: ts.Node): string[] {
  if (ts.isFunctionLike(node)) return node.parameters.flatMap(({ name }) => boundNames(name));
  if (ts.isBlock(node)) return node.statements.flatMap(declaredNames);
  const isLoop = ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node);
  return isLoop && node.initializer && ts.isVariableDeclarationList(node.initializer)
    ? declaredNames(node.initializer)
    : [];
}

/** Whether an identifier stands for a value, and is not the name of a property or a declaration. */
export function isValue(node: ts.Identifier): boolean {
  const parent = node.parent as ts.Node & Partial<Record<"name" | "propertyName" | "label", ts.Node>>;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

export function findReads(
  source: ts.SourceFile,
  locals: ReadonlyMap<string, Entry>,
  claimed: ReadonlySet<ts.Node>,
) {
  const reads: Read[] = [];
  const computedImports: Site[] = [];
  const markedImports = new Set<string>();
  const local = (name: string): Reference => ({ kind: "local", name, path: [] });

  function add(found: Read[], root?: string): void {
    for (const read of found) {
      const marked =
        read.use !== "itself" &&
        (markedImports.has(root ?? "") || (read.site && isMarked(nodeAt(read.site))));
      reads.push(marked ? { ...read, use: "lookup", isMarked: true } : read);
    }
  }

  function visitImport({ importClause: clause, moduleSpecifier }: ts.ImportDeclaration): void {
    const named = clause?.namedBindings;
    const holders = !named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements;
    const names = [clause, ...holders].flatMap((holder) => holder?.name ?? []);
    const value: Reference = { kind: "import", specifier: nameOf(moduleSpecifier) ?? "", path: [] };
    if (names.length === 0) reads.push({ value, use: "itself" });
    for (const name of names.filter(isMarked)) markedImports.add(name.text);
  }

  function visit(node: ts.Node, hidden: ReadonlySet<string>, inType: boolean): void {
    if (claimed.has(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return;
    const isOwnExports = locals.has(OWN_EXPORTS) && isExportsObject(node) && !hidden.has("exports");
    if (isOwnExports && (!ts.isIdentifier(node) || isValue(node))) {
      add(readsFrom(node, local(OWN_EXPORTS)));
    } else if (ts.isIdentifier(node)) {
      if (!locals.has(node.text) || hidden.has(node.text) || !isValue(node)) return;
      if (inType) reads.push({ value: local(node.text), use: "itself", isType: true });
      else add(readsFrom(node, local(node.text)), node.text);
    } else {
      if (isRequire(node) || isDynamicImport(node)) {
        const specifier = specifierOf(node);
        if (specifier !== undefined) add(readsOfCall(node, specifier));
        else if (!isMarked(node)) computedImports.push(siteOf(node));
      }
      const shadowed = namesOfScope(node).filter((name) => locals.has(name) || name === "exports");
      const inner = shadowed.length > 0 ? new Set([...hidden, ...shadowed]) : hidden;
      // `extends Base` is a type node too, though it reads a value.
      const isType = inType || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node));
      ts.forEachChild(node, (child) => visit(child, inner, isType));
    }
  }

  for (const statement of source.statements.filter(ts.isImportDeclaration)) visitImport(statement);
  visit(source, new Set(), false);
  return { reads, computedImports };
}
