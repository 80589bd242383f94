// The forms of CommonJS exports that people write, and those that TypeScript and Babel compile to.
import { type Bindings, entryOf } from "./bindings.ts";
import { ts } from "./compiler.ts";
import type { Entry, Value } from "./outline.ts";
import { dottedName, isAssignment, memberAssignment, nameOf, unwrap } from "./syntax.ts";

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
  if (reference) return [{ value: bindings.adopt(reference), node: statement }];
  const [target, key, descriptor] = call.arguments;
  const defines =
    dottedName(call.expression) === "Object.defineProperty" && descriptor && isExportsObject(target);
  if (!defines || !ts.isStringLiteralLike(key)) return [];
  bindings.claimed.add(target);
  const expression = described(descriptor);
  const value: Value = expression ? bindings.valueOf(expression, key.text) : { kind: "own", name: key.text };
  return key.text === "__esModule" ? [] : [entryOf(key.text, value, statement)];
}

/** The entries of `exports.a = exports.b = value`. Only a single assignment can be removed. */
function entriesOfAssignment(
  expression: ts.Expression,
  statement: ts.Statement,
  bindings: Bindings,
): Entry[] {
  const assignment = memberAssignment(expression);
  if (!assignment || !/^(module\.)?exports$/.test(assignment.receiver)) return [];
  const { key, value } = assignment;
  if (isAssignment(expression)) bindings.claimed.add(expression.left);
  const chained = entriesOfAssignment(value, statement, bindings);
  // Compilers first set every export to `void 0`, which says nothing of its value.
  if (/= *(void 0|undefined)$/.test(expression.getText().slice(-12))) return [];
  const isAlone =
    expression.parent === statement && ts.isExpressionStatement(statement) && chained.length === 0;
  const own: Value = { kind: "own", name: key };
  return [
    isAlone ? entryOf(key, bindings.valueOf(value, key), statement) : { name: key, value: own },
    ...chained,
  ];
}

function entriesOf(statement: ts.Statement, bindings: Bindings): Entry[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ initializer }) =>
      initializer ? entriesOfAssignment(unwrap(initializer), statement, bindings) : [],
    );
  }
  if (!ts.isExpressionStatement(statement)) return [];
  const { expression } = statement;
  return ts.isCallExpression(expression)
    ? entriesOfCall(expression, statement, bindings)
    : entriesOfAssignment(expression, statement, bindings);
}

/** The assignments to `module.exports` itself. */
function replacements(source: ts.SourceFile): ts.BinaryExpression[] {
  return source.statements.flatMap((statement) => {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : statement;
    return isAssignment(expression) && dottedName(expression.left) === "module.exports" ? expression : [];
  });
}

/** The value of `module.exports`. It counts as the file's own wherever it is built in a way not known here. */
export function commonJsExports(source: ts.SourceFile, bindings: Bindings): Value {
  const own: Value = { kind: "own", name: "exports" };
  const [replacement, ...others] = replacements(source);
  const [before, after] = [true, false].map((isBefore) =>
    source.statements.filter(({ end }) => end <= (replacement?.pos ?? 0) === isBefore),
  );
  const mentionsExports = (statement: ts.Statement) => /^(module\.)?exports\b/.test(statement.getText());
  if (others.length > 0 || before.some(mentionsExports)) return own;

  const right = replacement && unwrap(replacement.right);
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
    ? { kind: "gathering", isNamespace: true, literal, receiver, entries }
    : own;
}
