// The forms of CommonJS exports that people write, and those that TypeScript and Babel compile to.
import { type Bindings, entryOf } from "./bindings.ts";
import { ts } from "./compiler.ts";
import type { Entry, Value } from "./outline.ts";
import {
  dottedName,
  isAccess,
  isAssignment,
  keyOf,
  memberAssignment,
  nameOf,
  siteOf,
  unwrap,
} from "./syntax.ts";

export function isExportsObject(node: ts.Node): boolean {
  const name = dottedName(node);
  return name === "exports" || name === "module.exports";
}

/** What `{ get() { return x; } }` or `{ value: x }` describes. */
function described(descriptor: ts.Expression): ts.Expression | undefined {
  for (const property of ts.isObjectLiteralExpression(descriptor) ? descriptor.properties : []) {
    const key = nameOf(property.name);
    const held = ts.isPropertyAssignment(property) ? property.initializer : property;
    if (key === "value" && ts.isExpression(held)) return held;
    const body = key === "get" && ts.isFunctionLike(held) && "body" in held ? held.body : undefined;
    if (!body) continue;
    if (!ts.isBlock(body)) return body;
    const [only] = body.statements;
    return body.statements.length === 1 && ts.isReturnStatement(only) ? only.expression : undefined;
  }
  return undefined;
}

/** The module whose exports a call copies: `__exportStar(x, exports)`, `Object.assign(exports, x)` and Babel's loop. */
function copied(call: ts.CallExpression): ts.Expression | undefined {
  const callee = dottedName(call.expression) ?? "";
  const [first, second] = call.arguments;
  if (/(^|\.)__exportStar$/.test(callee)) return first;
  if (callee === "Object.assign" && call.arguments.length === 2 && isExportsObject(first)) return second;
  const keys = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : call;
  const isLoop = ts.isCallExpression(keys) && keys !== call && dottedName(keys.expression) === "Object.keys";
  return isLoop && /\bexports\b/.test(first?.getText() ?? "") ? keys.arguments[0] : undefined;
}

function entriesOfCall(call: ts.CallExpression, statement: ts.Statement, bindings: Bindings): Entry[] {
  const source = copied(call);
  const reference = source && bindings.reference(source);
  if (reference) return [{ value: bindings.adopt(reference), site: siteOf(statement) }];
  const [target, key, descriptor] = call.arguments;
  const defines =
    dottedName(call.expression) === "Object.defineProperty" && descriptor && isExportsObject(target);
  if (!defines || !ts.isStringLiteralLike(key)) return [];
  bindings.claimed.add(target);
  const expression = described(descriptor);
  const value: Value = expression ? bindings.valueOf(expression, key.text) : { kind: "own", name: key.text };
  return key.text === "__esModule" ? [] : [entryOf(key.text, value, statement)];
}

/** The entries of `exports.a = exports.b = value`. A single assignment can be removed, with its `holder`. */
function entriesOfAssignment(
  expression: ts.Expression,
  holder: ts.Node | undefined,
  bindings: Bindings,
): Entry[] {
  const assignment = memberAssignment(expression);
  if (!assignment || !/^(module\.)?exports$/.test(assignment.receiver)) return [];
  const { key, value } = assignment;
  if (isAssignment(expression)) bindings.claimed.add(expression.left);
  const chained = entriesOfAssignment(value, undefined, bindings);
  // Compilers first set every export to `void 0`, which says nothing of its value.
  if (/= *(void 0|undefined)$/.test(expression.getText().slice(-12))) return [];
  const isAlone = holder && chained.length === 0;
  const own: Value = { kind: "own", name: key };
  return [
    isAlone ? entryOf(key, bindings.valueOf(value, key), holder) : { name: key, value: own },
    ...chained,
  ];
}

/** Babel writes `export default x` as `var _default = exports.default = x`, and never reads that variable. */
function isUnread({ name }: ts.VariableDeclaration): boolean {
  if (!nameOf(name)?.startsWith("_default")) return false;
  const words = name.getSourceFile().text.matchAll(/(?<![\w$])_default\d*(?![\w$])/g);
  return [...words].filter(([word]) => word === nameOf(name)).length === 1;
}

function entriesOf(statement: ts.Statement, bindings: Bindings): Entry[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap((declaration) => {
      const { initializer } = declaration;
      const holder = isUnread(declaration) ? declaration : undefined;
      return initializer ? entriesOfAssignment(unwrap(initializer), holder, bindings) : [];
    });
  }
  if (!ts.isExpressionStatement(statement)) return [];
  const { expression } = statement;
  return ts.isCallExpression(expression)
    ? entriesOfCall(expression, statement, bindings)
    : entriesOfAssignment(expression, statement, bindings);
}

/** The assignments to `module.exports` itself, also those within `exports = module.exports = value`. */
function replacements(source: ts.SourceFile): ts.BinaryExpression[] {
  return source.statements.filter(ts.isExpressionStatement).flatMap(({ expression }) => {
    const isRebound = isAssignment(expression) && dottedName(expression.left) === "exports";
    const inner = isRebound ? expression.right : expression;
    return isAssignment(inner) && dottedName(inner.left) === "module.exports" ? inner : [];
  });
}

/** The value of `module.exports = exports.default`, which compilers add so that `require` gives the default export. */
function promoted(key: string, before: readonly ts.Statement[], bindings: Bindings): Value | undefined {
  const expressions = before.flatMap((statement) => {
    if (ts.isExpressionStatement(statement)) return statement.expression;
    const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    return declarations.flatMap((declaration) => (isUnread(declaration) && declaration.initializer) || []);
  });
  const assignments = expressions.flatMap((expression) => memberAssignment(unwrap(expression)) ?? []);
  const last = assignments.findLast(
    (assignment) => assignment.receiver === "exports" && assignment.key === key,
  );
  if (!last) return undefined;
  // These statements stay, but they fill the object that is then replaced.
  for (const call of expressions.filter(ts.isCallExpression)) {
    if (nameOf(call.arguments[1]) === "__esModule") bindings.claimed.add(call);
  }
  const value = bindings.valueOf(last.value, "exports");
  if (value.kind !== "own") bindings.claimed.add(last.value);
  return value;
}

/** The value of `module.exports`. It counts as the file's own wherever it is built in a way not known here. */
export function commonJsExports(source: ts.SourceFile, bindings: Bindings): Value {
  const own: Value = { kind: "own", name: "exports" };
  const [replacement, ...others] = replacements(source);
  const [before, after] = [true, false].map((isBefore) =>
    source.statements.filter(({ end }) => end <= (replacement?.pos ?? 0) === isBefore),
  );
  const mentionsExports = (statement: ts.Statement) => /^(module\.)?exports\b/.test(statement.getText());
  const written = replacement && unwrap(replacement.right);
  const isRebound = written && isAssignment(written) && dottedName(written.left) === "exports";
  const right = isRebound ? unwrap(written.right) : written;
  const key = right && isAccess(right) && isExportsObject(right.expression) ? keyOf(right) : undefined;
  if (others.length > 0) return own;
  if (key) return promoted(key, before, bindings) ?? own;
  if (before.some(mentionsExports)) return own;

  const literal = right && ts.isObjectLiteralExpression(right) ? right : undefined;
  if (replacement) bindings.claimed.add(replacement.left);
  if (right && !literal) {
    // Members that are added to another value would be hidden behind it.
    if (after.filter(mentionsExports).length > 1) return own;
    const value = bindings.valueOf(right, "exports");
    if (value.kind !== "own") bindings.claimed.add(replacement);
    return value;
  }
  const entries = [
    ...(literal ? bindings.entriesOf(literal, "exports") : []),
    ...after.flatMap((statement) => entriesOf(statement, bindings)),
  ];
  const receiver = "module.exports";
  return entries.length > 0 || literal
    ? { kind: "gathering", isNamespace: true, literal: literal && siteOf(literal), receiver, entries }
    : own;
}
