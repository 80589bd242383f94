// Finds the calls of `onlyFor` in a file.
import { CatalyzeError, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { type Chosen, KIND_WORDS, USES } from "../../../core/narrowing/guard.ts";
import { ts } from "../tree/compiler.ts";
import { isCode } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { placeOf } from "../tree/syntax.ts";
import type { Kind } from "./kinds.ts";

const GUARD = "onlyFor";
/** The files from which it can be imported. */
const HOMES = ["narrowing/guard.ts", "authoring.ts"];

export interface Guard {
  readonly file: string;
  readonly statement: ts.Statement;
  /** Its cases in words, such as `mesh data` and `"type": "Box"`. */
  readonly cases: readonly string[];
  readonly kinds: readonly Kind[];
  readonly uses: readonly (typeof USES)[number][];
  readonly features: readonly string[];
  /** The values in question, by the name of their property. */
  readonly choices: ReadonlyMap<string, readonly Chosen[]>;
}

export function descendants(root: ts.Node, skipped: ReadonlySet<ts.Node> = new Set()): ts.Node[] {
  const found: ts.Node[] = [];
  function visit(node: ts.Node): void {
    if (skipped.has(node)) return;
    found.push(node);
    node.forEachChild(visit);
  }
  visit(root);
  return found;
}

/** The name under which a file imports the guard. */
function localName(source: ts.SourceFile, file: string, tree: SourceTree): string | undefined {
  for (const { importClause, moduleSpecifier } of source.statements.filter(ts.isImportDeclaration)) {
    const bindings = importClause?.namedBindings;
    if (!bindings || !ts.isNamedImports(bindings) || !ts.isStringLiteral(moduleSpecifier)) continue;
    const found = bindings.elements.find(({ name, propertyName = name }) => propertyName.text === GUARD);
    if (found && HOMES.includes(tree.target(file, moduleSpecifier.text) ?? "")) return found.name.text;
  }
  return undefined;
}

function guardOf(call: ts.CallExpression, file: string, label: string): Guard {
  function refuseAt(node: ts.Node, reason: string, remedy: string): never {
    throw new CatalyzeError(reason, { place: placeOf(node, label), remedy });
  }
  function unreadable(node: ts.Node): never {
    const remedy = 'Write the cases out, as in onlyFor("mesh", { method: ["Fast", "Exact"], smooth: true }).';
    refuseAt(node, "The build cannot read this case of onlyFor.", remedy);
  }
  function chosen(node: ts.Expression): Chosen {
    if (ts.isStringLiteralLike(node)) return node.text;
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    return node.kind === ts.SyntaxKind.FalseKeyword ? false : unreadable(node);
  }
  function kindsOf(word: ts.StringLiteralLike): readonly Kind[] {
    if (Object.hasOwn(KIND_WORDS, word.text)) return KIND_WORDS[word.text as keyof typeof KIND_WORDS];
    const words = [...Object.keys(KIND_WORDS), ...USES];
    const remedy = `${didYouMean(word.text, words)}A guard knows ${quoteAll(words)}.`;
    refuseAt(word, `${quote(word.text)} is no case of onlyFor.`, remedy);
  }

  const statement = call.parent;
  if (!ts.isExpressionStatement(statement) || !ts.isBlock(statement.parent)) {
    const remedy = "Make it a statement between braces, before the code that it is about.";
    refuseAt(call, "This onlyFor guards no block.", remedy);
  }
  if (call.arguments.length === 0) unreadable(call);
  const cases: string[] = [];
  const kinds = new Set<Kind>();
  const uses: (typeof USES)[number][] = [];
  const choices = new Map<string, Chosen[]>();
  for (const given of call.arguments) {
    if (ts.isStringLiteralLike(given)) {
      const use = USES.find((own) => own === given.text);
      if (use) uses.push(use);
      else for (const kind of kindsOf(given)) kinds.add(kind);
      cases.push(use ?? `${given.text} data`);
      continue;
    }
    if (!ts.isObjectLiteralExpression(given) || given.properties.length === 0) unreadable(given);
    for (const member of given.properties) {
      if (!ts.isPropertyAssignment(member) || ts.isComputedPropertyName(member.name)) unreadable(member);
      const { name, initializer } = member;
      const values = ts.isArrayLiteralExpression(initializer) ? initializer.elements : [initializer];
      choices.set(name.text, [...(choices.get(name.text) ?? []), ...values.map(chosen)]);
      for (const value of values.map(chosen))
        cases.push(
          name.text === "feature"
            ? `the feature ${value}`
            : `"${name.text}"${value === true ? "" : `: ${quote(value)}`}`,
        );
    }
  }
  const features = (choices.get("feature") ?? []).map(String);
  choices.delete("feature");
  return { file, statement, cases, kinds: [...kinds], uses, features, choices };
}

/** In the order in which they are written. */
export function guardsIn(file: string, tree: SourceTree): Guard[] {
  if (!isCode(file) || !tree.files.text(file).includes(GUARD)) return [];
  const source = tree.source(file);
  const name = localName(source, file, tree);
  return descendants(source)
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ts.isIdentifier(expression) && expression.text === name)
    .map((call) => guardOf(call, file, tree.files.label(file)));
}
