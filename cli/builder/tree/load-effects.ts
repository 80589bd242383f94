// Finds what a module does to its imports while it loads, as in `Color.prototype.hex = ...` or `register("hex", hex)`.
import type { Bindings } from "./bindings.ts";
import { ts } from "./compiler.ts";
import type { Reference } from "./outline.ts";
import { namesOfScope } from "./reads.ts";
import { boundNames, declaredNames, descend, dottedName, isAccess, nameOf, unwrap } from "./syntax.ts";

const CHANGES_ITS_ARGUMENT =
  /^(Object|Reflect)\.(assign|definePropert(y|ies)|set|setPrototypeOf|deleteProperty)$/;
const CHANGES_NOTHING = /^require$|\b(log|info|debug|warn\w*|error|assert\w*|deprecate\w*)$/;
const CALLS_AT_ONCE = /\b(forEach|map|each|forOwn)$/;

/** What the names of a function stand for: an expression of the scope around it, or something of its own. */
interface Scope {
  readonly names: ReadonlyMap<string, Reference | undefined>;
  readonly depth: number;
}

const MAX_DEPTH = 4;

function isWrite({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function changedAtLoad(source: ts.SourceFile, bindings: Bindings): Reference[] {
  const changed: Reference[] = [];
  const ownNames = new Set(source.statements.flatMap(declaredNames));
  const functions = new Map<string | undefined, ts.Node>();
  for (const statement of source.statements) {
    if (ts.isFunctionDeclaration(statement)) functions.set(statement.name?.text, statement);
    for (const { name, initializer } of ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [])
      if (initializer) functions.set(nameOf(name), unwrap(initializer));
  }
  const entered = new Set<ts.Node>();

  /** The import that an expression is, or is a part of. */
  function importIn(expression: ts.Expression, scope: Scope): Reference | undefined {
    const node = unwrap(expression);
    const root = dottedName(node)?.split(".")[0] ?? "";
    if (scope.names.has(root)) return scope.names.get(root);
    return bindings.imported(node) ?? (isAccess(node) ? importIn(node.expression, scope) : undefined);
  }

  function note(expression: ts.Expression | undefined, scope: Scope): void {
    const reference = expression && importIn(expression, scope);
    if (reference) changed.push(reference);
  }

  function enter(callee: ts.Expression, given: readonly ts.Expression[], scope: Scope): void {
    const written = unwrap(callee);
    const called = ts.isIdentifier(written) ? functions.get(written.text) : written;
    if (!called || !ts.isFunctionLike(called) || !("body" in called) || !called.body) return;
    if (scope.depth >= MAX_DEPTH || (given.length === 0 && entered.has(called))) return;
    entered.add(called);
    const names = new Map(called === written ? scope.names : []);
    for (const name of namesOfScope(called.body)) names.set(name, undefined);
    for (const [at, { name }] of called.parameters.entries())
      for (const bound of boundNames(name)) names.set(bound, given[at] && importIn(given[at], scope));
    for (const statement of ts.isBlock(called.body)
      ? called.body.statements.filter(ts.isVariableStatement)
      : [])
      for (const { name, initializer } of statement.declarationList.declarations)
        for (const bound of boundNames(name))
          names.set(bound, initializer && importIn(initializer, { ...scope, names }));
    run(called.body, { names, depth: scope.depth + 1 });
  }

  function visitCall(call: ts.CallExpression, scope: Scope): void {
    const callee = unwrap(call.expression);
    const name = dottedName(callee) ?? (isAccess(callee) ? callee.getLastToken()?.getText() : "") ?? "";
    if (isAccess(callee) && /\bcall$/.test(name)) enter(callee.expression, call.arguments.slice(1), scope);
    else enter(callee, call.arguments, scope);
    if (CHANGES_ITS_ARGUMENT.test(name)) note(call.arguments[0], scope);
    else if (CALLS_AT_ONCE.test(name)) for (const argument of call.arguments) enter(argument, [], scope);
    else if (ts.isExpressionStatement(call.parent) && !CHANGES_NOTHING.test(name)) visitCommand(call, scope);
  }

  /** A call whose result is not used is there for its effect. In `inherit(Own, Base)` that is on the file's own code. */
  function visitCommand({ expression, arguments: [first, second] }: ts.CallExpression, scope: Scope): void {
    const subject = (first && dottedName(unwrap(first))) ?? "";
    if (subject.endsWith(".prototype")) note(first, scope);
    const isOnOwn = second && ownNames.has(subject.split(".")[0]) && !importIn(first, scope);
    if (!isOnOwn) note(expression, scope);
  }

  function run(code: ts.Node, scope: Scope): void {
    descend(code, (node) => {
      if (ts.isFunctionLike(node) || ts.isPropertyDeclaration(node)) return false;
      const target = ts.isDeleteExpression(node)
        ? node.expression
        : ts.isBinaryExpression(node) && isWrite(node) && node.left;
      const member = target && unwrap(target);
      if (member && isAccess(member)) note(member.expression, scope);
      if (ts.isCallExpression(node)) visitCall(node, scope);
      return true;
    });
  }

  run(source, { names: new Map(), depth: 0 });
  return changed;
}
