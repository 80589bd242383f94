import { type Bindings, entryOf } from "./bindings.ts";
import { ts } from "./compiler.ts";
import type { Entry, Gathering, Value } from "./outline.ts";
import { declaredNames, modifierOf, nameOf, siteOf } from "./syntax.ts";

/** A list this long ends a library that was bundled into one file. Its own names are then the entries. */
const EXPORTS_OF_A_BUNDLE = 20;

function listedExports(statement: ts.ExportDeclaration, bindings: Bindings, isOpened: boolean): Entry[] {
  const { exportClause: clause, isTypeOnly } = statement;
  const specifier = nameOf(statement.moduleSpecifier);
  const imported = (...path: string[]): Value => ({ kind: "import", specifier: specifier ?? "", path });
  if (!clause || ts.isNamespaceExport(clause)) {
    return [{ name: clause?.name.text, value: imported(), isType: isTypeOnly, site: siteOf(statement) }];
  }
  return clause.elements.map((element) => {
    const inner = (element.propertyName ?? element.name).text;
    const value = specifier === undefined ? bindings.valueOfBinding(inner) : imported(inner);
    const entry = entryOf(element.name.text, value, element);
    const mayGo = isOpened || clause.elements.length >= EXPORTS_OF_A_BUNDLE;
    return { ...entry, site: mayGo ? siteOf(element) : entry.site, isType: isTypeOnly || element.isTypeOnly };
  });
}

function exportsOf(statement: ts.Statement, bindings: Bindings, isOpened: boolean): Entry[] {
  if (ts.isExportDeclaration(statement)) return listedExports(statement, bindings, isOpened);
  if (ts.isExportAssignment(statement) && !statement.isExportEquals) {
    return [entryOf("default", bindings.valueOf(statement.expression, "default"), statement)];
  }
  const keyword = modifierOf(statement, ts.SyntaxKind.ExportKeyword);
  if (!keyword) return [];
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  const valueOfName = (name?: string): Value =>
    name && !isType ? bindings.valueOfBinding(name) : { kind: "own", name: name ?? "default" };
  const names = declaredNames(statement);
  const site = isOpened && !isType ? siteOf(keyword) : undefined;
  return modifierOf(statement, ts.SyntaxKind.DefaultKeyword)
    ? [{ name: "default", value: valueOfName(names[0]), isType }]
    : names.map((name) => ({ name, value: valueOfName(name), isType, site }));
}

/** The exports of an ES module. Those of its own code can be removed too if it `isOpened`. */
export function moduleExports(source: ts.SourceFile, bindings: Bindings, isOpened: boolean): Gathering {
  const entries = source.statements.flatMap((statement) => exportsOf(statement, bindings, isOpened));
  return { kind: "gathering", isNamespace: true, entries };
}
