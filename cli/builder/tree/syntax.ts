// Small questions about TypeScript's syntax tree.
import { CatalyzeError, type Place } from "../../../core/diagnostics/problem.ts";
import { ts } from "./compiler.ts";
import type { Site } from "./outline.ts";

/** Calls that give back their argument: the helpers that compilers put around `require`, and freezing. */
const TRANSPARENT_CALL =
  /(^|\.)(_interopRequire(Default|Wildcard)|__import(Default|Star))$|^Object\.(freeze|seal)$/;

export function parse(file: string, text: string): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(file, text, options, true);
}

export function placeOf(node: ts.Node, file: string): Place {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return { file, line: line + 1, column: character + 1 };
}

const sites = new WeakMap<ts.Node, Site>();
const nodes = new WeakMap<Site, ts.Node>();

export function siteOf(node: ts.Node): Site {
  const site = sites.get(node) ?? { start: node.getStart(), end: node.end };
  sites.set(node, site);
  nodes.set(site, node);
  return site;
}

/** The syntax of a site that `siteOf` made in this process. */
export function nodeAt(site: Site): ts.Node {
  return nodes.get(site) as ts.Node;
}

export function placeIn(text: string, { start }: Site, file: string): Place {
  const lines = text.slice(0, start).split(/\r\n?|\n/);
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Visits a node and all below it, but for what lies in a node that `visit` answers `false` for. */
export function descend(node: ts.Node, visit: (node: ts.Node) => boolean | undefined): void {
  const waiting = [node];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (visit(next) !== false) ts.forEachChild(next, (child) => void waiting.push(child));
  }
}

/** The expression inside a wrapper that leaves its value as it is. */
export function wrapped(node: ts.Node): ts.Expression | undefined {
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return node.expression;
  if (ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node)) return node.expression;
  const isCall = ts.isCallExpression(node) && node.arguments.length === 1;
  return isCall && TRANSPARENT_CALL.test(dottedName(node.expression) ?? "") ? node.arguments[0] : undefined;
}

export function unwrap(node: ts.Expression): ts.Expression {
  const inner = wrapped(node);
  return inner ? unwrap(inner) : node;
}

/** The `key` of `object.key` or `object["key"]`. */
export function keyOf(node: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The text of `a.b.c`, if that is all the expression is. */
export function dottedName(node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  const owner = ts.isPropertyAccessExpression(node) && dottedName(node.expression);
  return owner ? `${owner}.${node.name.text}` : undefined;
}

/** The name of a property or a binding, unless it is computed. */
export function nameOf(name: ts.Node | undefined): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** The parts of `receiver.key = value`. */
export function memberAssignment(node: ts.Node) {
  if (!isAssignment(node) || !isAccess(node.left)) return undefined;
  const receiver = dottedName(node.left.expression);
  const key = keyOf(node.left);
  return receiver && key ? { receiver, key, value: node.right } : undefined;
}

/** Whether the expression is like `window.library = library`, which offers a value as an export does. */
export function publishesGlobal(node: ts.Node): boolean {
  return /^(window|self|global|globalThis)$/.test(memberAssignment(node)?.receiver ?? "");
}

export function isRequire(node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) && dottedName(node.expression) === "require" && node.arguments.length === 1
  );
}

export function isDynamicImport(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

export function specifierOf(call: ts.CallExpression): string | undefined {
  const [argument] = call.arguments;
  return argument && ts.isStringLiteralLike(argument) ? argument.text : undefined;
}

export function modifierOf(node: ts.Node, kind: ts.SyntaxKind): ts.Modifier | undefined {
  return ts.canHaveModifiers(node)
    ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind)
    : undefined;
}

export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The names that a statement declares, imports aside. */
export function declaredNames(statement: ts.Node): string[] {
  if (ts.isVariableStatement(statement)) return declaredNames(statement.declarationList);
  if (ts.isVariableDeclarationList(statement)) {
    return statement.declarations.flatMap(({ name }) => boundNames(name));
  }
  const name = nameOf(ts.getNameOfDeclaration(statement as ts.Declaration));
  return name ? [name] : [];
}

export function problemOf({ file, start = 0, messageText }: ts.Diagnostic, label: string): CatalyzeError {
  const { line = 0, character = 0 } = file?.getLineAndCharacterOfPosition(start) ?? {};
  const [reason, ...details] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
  return new CatalyzeError(reason, {
    place: { file: label, line: line + 1, column: character + 1 },
    remedy: details.join("\n"),
  });
}

/** The parser reads past errors, and tells of them only when a file is compiled. */
export function syntaxProblem(source: ts.SourceFile): CatalyzeError | undefined {
  const compilerOptions = { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.Latest };
  const options = { fileName: source.fileName, compilerOptions, reportDiagnostics: true };
  const first = ts.transpileModule(source.text, options).diagnostics?.find(({ file }) => file);
  return first && problemOf(first, source.fileName);
}
