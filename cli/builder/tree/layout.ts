// Finds where the entries of an index stand, so that it can be rewritten without its syntax tree.
import { ts } from "./compiler.ts";
import type { Layout, Link, Site, Variables } from "./outline.ts";
import { nameOf, siteOf } from "./syntax.ts";

type Linking = ts.ImportDeclaration | ts.ExportDeclaration;

/** Where a node begins, with the comments right above it. One that opens the file is about the file. */
function startWithComments(node: ts.Node, text: string): number {
  let start = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    const isAttached = !/\n\s*\n/.test(text.slice(comment.end, start));
    if (
      node.pos === 0 ||
      !isAttached ||
      /^\/\*!|@license|@preserve/.test(text.slice(comment.pos, comment.end))
    )
      break;
    start = comment.pos;
  }
  return start;
}

const REST_OF_ITEM = /(?:(?:\s|\/\*[^*]*\*\/)*,)?[ \t]*/y;
const REST_OF_LINE = /(?:\/\/.*)?(?:\r?\n|$)/y;

function skip(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** What goes with a statement or a property: its comments, its comma, and a line that is left empty. */
function extentOf(node: ts.Node): Site {
  const { text } = node.getSourceFile();
  const start = startWithComments(node, text);
  const siblings: readonly ts.Node[] = ts.isObjectLiteralExpression(node.parent)
    ? node.parent.properties
    : [];
  // The parser knows where a comma is, even behind a comment.
  const next =
    siblings.length > 0 && text[node.end] !== "," ? siblings[siblings.indexOf(node) + 1] : undefined;
  const end = skip(REST_OF_ITEM, text, next ? next.pos - 1 : node.end) ?? node.end;
  let lineStart = start;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  const lineEnd = lineStart === 0 || text[lineStart - 1] === "\n" ? skip(REST_OF_LINE, text, end) : undefined;
  return lineEnd === undefined ? { start, end } : { start: lineStart, end: lineEnd };
}

/** The `from "..."` of a statement, with its attributes. */
function sourceOf({ moduleSpecifier, attributes }: Linking): string {
  return moduleSpecifier
    ? ` from ${[moduleSpecifier, attributes].flatMap((part) => part?.getText() ?? []).join(" ")}`
    : "";
}

/** The parts of an import or export statement that bind a name, each with the text that stands for it. */
function partsOf(statement: Linking): { node: ts.Node; text: string; isListed: boolean }[] {
  const listed = (node: ts.ImportSpecifier | ts.ExportSpecifier) => {
    const text = [node.propertyName, node.name].flatMap((name) => name?.getText() ?? []).join(" as ");
    return { node, text, isListed: true };
  };
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    if (clause && ts.isNamedExports(clause)) return clause.elements.map(listed);
    return [{ node: statement, text: clause?.getText() ?? "*", isListed: false }];
  }
  const clause = statement.importClause;
  const named = clause?.namedBindings;
  const first = clause?.name ? [{ node: clause, text: clause.name.text, isListed: false }] : [];
  if (!named) return first;
  return [
    ...first,
    ...(ts.isNamedImports(named)
      ? named.elements.map(listed)
      : [{ node: named, text: named.getText(), isListed: false }]),
  ];
}

function isTypeOnly(node: ts.Node): boolean {
  return ts.isExportDeclaration(node) ? node.isTypeOnly : ts.isTypeOnlyImportOrExportDeclaration(node);
}

function linkOf(statement: Linking): Link {
  return {
    site: siteOf(statement),
    keyword: ts.isImportDeclaration(statement) ? "import" : "export",
    specifier: nameOf(statement.moduleSpecifier) ?? "",
    from: sourceOf(statement),
    parts: partsOf(statement).map(({ node, ...part }) => ({
      ...part,
      site: siteOf(node),
      isType: isTypeOnly(node),
    })),
    extent: extentOf(statement),
  };
}

function variablesOf(statement: ts.VariableStatement): Variables {
  const declarations = statement.declarationList.declarations.map((declaration) => {
    const { name } = declaration;
    const names: readonly ts.Node[] =
      ts.isObjectBindingPattern(name) && name.elements.length > 0 ? name.elements : [declaration];
    return { site: siteOf(declaration), names: names.map(siteOf) };
  });
  return { declarations, extent: extentOf(statement) };
}

/** `entries` is the syntax of the entries that can be removed. */
export function layoutOf({ statements }: ts.SourceFile, entries: ReadonlySet<ts.Node>): Layout {
  if (entries.size === 0) return { links: [], variables: [], others: [] };
  const others = [...entries].flatMap((node) => {
    const isKeyword = node.kind === ts.SyntaxKind.ExportKeyword;
    const isWhole =
      ts.isExpressionStatement(node) || ts.isExportAssignment(node) || ts.isObjectLiteralElement(node);
    return isKeyword || isWhole ? { site: siteOf(node), extent: extentOf(node), isKeyword } : [];
  });
  return {
    links: statements
      .filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      .map(linkOf),
    variables: statements.filter(ts.isVariableStatement).map(variablesOf),
    others,
  };
}
