import { type Bindings, entryOf } from "./bindings.ts";
import { ts } from "./compiler.ts";
import type { Entry, Gathering, Value } from "./outline.ts";
import { declaredNames, hasModifier, nameOf } from "./syntax.ts";

/** A list this long ends a library that was bundled into one file. Its own names are then the entries. */
const EXPORTS_OF_A_BUNDLE = 20;

function listedExports(statement: ts.ExportDeclaration, bindings: Bindings): Entry[] {
  const { exportClause: clause, isTypeOnly } = statement;
  const specifier = nameOf(statement.moduleSpecifier);
  const imported = (...path: string[]): Value => ({ kind: "import", specifier: specifier ?? "", path });
  if (!clause || ts.isNamespaceExport(clause)) {
    return [{ name: clause?.name.text, value: imported(), isType: isTypeOnly, node: statement }];
  }
  return clause.elements.map((element) => {
    const inner = (element.propertyName ?? element.name).text;
    const value = specifier === undefined ? bindings.valueOfBinding(inner) : imported(inner);
    const entry = entryOf(element.name.text, value, element);
    const isBundle = clause.elements.length >= EXPORTS_OF_A_BUNDLE;
    return { ...entry, node: isBundle ? element : entry.node, isType: isTypeOnly || element.isTypeOnly };
  });
}

function exportsOf(statement: ts.Statement, bindings: Bindings): Entry[] {
  if (ts.isExportDeclaration(statement)) return listedExports(statement, bindings);
  if (ts.isExportAssignment(statement) && !statement.isExportEquals) {
    return [entryOf("default", bindings.valueOf(statement.expression, "default"), statement)];
  }
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return [];
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  const valueOfName = (name?: string): Value =>
    name && !isType ? bindings.valueOfBinding(name) : { kind: "own", name: name ?? "default" };
  const names = declaredNames(statement);
  return hasModifier(statement, ts.SyntaxKind.DefaultKeyword)
    ? [{ name: "default", value: valueOfName(names[0]), isType }]
    : names.map((name) => ({ name, value: valueOfName(name), isType }));
}

/** The exports of an ES module. */
export function moduleExports(source: ts.SourceFile, bindings: Bindings): Gathering {
  const entries = source.statements.flatMap((statement) => exportsOf(statement, bindings));
  return { kind: "gathering", isNamespace: true, entries };
}
