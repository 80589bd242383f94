// Takes the entries that nothing needs out of index files.
import type { Selection } from "../select/selection.ts";
import { ts } from "../tree/compiler.ts";
import { addTo } from "../tree/grouping.ts";
import type { Entry } from "../tree/outline.ts";
import { isTypeScript, specifierBetween } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { nameOf } from "../tree/syntax.ts";
import { applyEdits, type Edit, insertion, removal, replacement } from "./edits.ts";

/** What becomes of a piece of syntax. An import or an export can stay for its types alone. */
type Fate = "runs" | "types" | "dropped";
type FateOf = (node: ts.Node) => Fate;
type Linking = ts.ImportDeclaration | ts.ExportDeclaration;

/** A name as it is written in an export list. */
export function exportName(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : JSON.stringify(name);
}

function list(items: readonly string[]): string {
  const line = `{ ${items.join(", ")} }`;
  return line.length <= 80 ? line : `{\n${items.map((item) => `  ${item},\n`).join("")}}`;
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

/** The statements that take the place of an import or export, or nothing if it stays as it is. */
function relink(statement: Linking, fateOf: FateOf, names: ReadonlyMap<string, boolean> | undefined) {
  const written = partsOf(statement).map((part) => {
    const fate = fateOf(part.node);
    return { ...part, fate: fate !== "dropped" && isTypeOnly(part.node) ? "types" : fate };
  });
  if (!names && written.every(({ node, fate }) => fate === (isTypeOnly(node) ? "types" : "runs")))
    return undefined;
  const parts = names
    ? [...names.keys()]
        .sort()
        .map((name) => ({ text: exportName(name), isListed: true, fate: names.get(name) ? "runs" : "types" }))
    : written;
  const keyword = ts.isImportDeclaration(statement) ? "import" : "export";
  const fates = isTypeScript(statement.getSourceFile().fileName) ? ["runs", "types"] : ["runs"];
  const lines = fates.flatMap((fate) => {
    const own = parts.filter((part) => part.fate === fate);
    const listed = own.filter(({ isListed }) => isListed).map(({ text }) => text);
    const clauses = [
      ...own.filter(({ isListed }) => !isListed).map(({ text }) => text),
      ...(listed.length > 0 ? [list(listed)] : []),
    ];
    return clauses.map(
      (clause) => `${keyword}${fate === "types" ? " type" : ""} ${clause}${sourceOf(statement)};`,
    );
  });
  return { lines, runs: parts.some(({ fate }) => fate === "runs") };
}

/** Removes the variables of a statement that nothing needs. A destructuring stays while any of its names does. */
function variableEdits(statement: ts.VariableStatement, fateOf: FateOf): Edit[] {
  const { declarations } = statement.declarationList;
  const isDropped = ({ name }: ts.VariableDeclaration, index: number) =>
    (ts.isObjectBindingPattern(name) && name.elements.length > 0
      ? name.elements
      : [declarations[index]]
    ).every((node) => fateOf(node) !== "runs");
  const dropped = declarations.map(isDropped);
  const lastKept = dropped.lastIndexOf(false);
  if (lastKept < 0) return [removal(statement)];
  return declarations.flatMap((declaration, index) => {
    if (!dropped[index]) return [];
    const [start, end] =
      index < lastKept
        ? [declaration.getStart(), declarations[index + 1].getStart()]
        : [declarations[index - 1].end, declaration.end];
    return { start, end, text: "" };
  });
}

function rewrite(tree: SourceTree, file: string, selection: Selection): string {
  const { source, removable, isCommonJs } = tree.outline(file);
  const entriesAt = new Map<ts.Node, Entry[]>();
  for (const entry of removable) if (entry.node) addTo(entriesAt, entry.node, entry);
  const fateOf: FateOf = (node) => {
    const states = entriesAt.get(node)?.map((entry) => selection.entries.get(entry)) ?? [true];
    return states.includes(true) ? "runs" : states.includes(false) ? "types" : "dropped";
  };
  const load = (other: string) => {
    const specifier = JSON.stringify(specifierBetween(file, other));
    return isCommonJs ? `require(${specifier});` : `import ${specifier};`;
  };
  const hoists = new Map(selection.hoists.get(file));

  const edits: Edit[] = [];
  for (const statement of source.statements) {
    if (ts.isVariableStatement(statement)) edits.push(...variableEdits(statement, fateOf));
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
    const [spread] = entriesAt.get(statement) ?? [];
    const relinked = relink(statement, fateOf, selection.spreadNames.get(spread));
    const specifier = nameOf(statement.moduleSpecifier) ?? "";
    const hoisted = relinked && !relinked.runs ? (hoists.get(specifier) ?? []) : [];
    if (relinked ?? !partsOf(statement).every(({ node }) => isTypeOnly(node))) hoists.delete(specifier);
    if (!relinked) continue;
    const lines = [...hoisted.map(load), ...relinked.lines];
    edits.push(lines.length > 0 ? replacement(statement, lines.join("\n")) : removal(statement));
  }
  for (const node of entriesAt.keys()) {
    const isStatement = ts.isExpressionStatement(node) || ts.isExportAssignment(node);
    if ((isStatement || ts.isObjectLiteralElement(node)) && fateOf(node) !== "runs")
      edits.push(removal(node));
    // The declaration stays for the code around it, and the bundler drops it if there is none.
    if (node.kind === ts.SyntaxKind.ExportKeyword && fateOf(node) === "dropped") edits.push(removal(node));
  }
  const last = file === tree.entry ? selection.unreached.map((other) => `\n${load(other)}`) : [];
  const text = applyEdits(source.text, [...edits, insertion(source.text.length, last.join(""))]);
  if (text === source.text) return text;
  const tidy = text.replace(/^\/\/# sourceMappingURL=.*/m, "").trim();
  const isModule = isCommonJs || /^\s*(import|export)\b/m.test(tidy);
  return `${[tidy, isModule ? "" : "export {};"].filter(Boolean).join("\n")}\n`;
}

/** The new text of each kept index that loses something. */
export function rewriteIndexes(tree: SourceTree, selection: Selection): Map<string, string> {
  const indexes = [...selection.files.keys()].filter((file) => !tree.isPlain(file));
  const texts = indexes.map((file) => [file, rewrite(tree, file, selection)] as const);
  return new Map(texts.filter(([file, text]) => text !== tree.files.text(file)));
}
