// Takes guarded code out of a file. Every line that stays keeps its number.
import { posix } from "node:path";
import { ts } from "../tree/compiler.ts";
import { descendants, type Guard } from "./guards.ts";

export const LIMITS_FILE = "narrowing/limits.ts";
/** Words the refusal of a feature. */
export const FEATURE_FILE = "pipeline/feature.ts";

function namesIn(node: ts.Node, skipped?: ReadonlySet<ts.Node>): string[] {
  return descendants(node, skipped)
    .filter(ts.isIdentifier)
    .map(({ text }) => text);
}

/** What follows a guard in its block. Functions and `var`s are hoisted, so they stay if the code before may need them. */
export function guardedBy({ statement }: Guard): ts.Statement[] {
  const block = statement.parent as ts.Block;
  const gone = new Set(block.statements.slice(block.statements.indexOf(statement) + 1));
  const declaresVar = (node: ts.Node): boolean =>
    ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped);
  for (let before = -1; before !== gone.size; ) {
    before = gone.size;
    const used = new Set(namesIn(block, gone));
    for (const next of gone) {
      const isNeeded = ts.isFunctionDeclaration(next)
        ? used.has(next.name?.text ?? "")
        : descendants(next).some(declaresVar);
      if (isNeeded) gone.delete(next);
    }
  }
  return [...gone];
}

/** The guards that do not lie in what another of them guards. */
export function outermost(guards: readonly Guard[]): Guard[] {
  const gone = new Set<ts.Node>(guards.flatMap(guardedBy));
  return guards.filter(({ statement }) => !ts.findAncestor(statement, (node) => gone.has(node)));
}

/** What a file declares for itself alone, and runs no code to declare. */
function privateDeclarations(source: ts.SourceFile): [name: string, node: ts.Node][] {
  const has = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
    (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0;
  const runsCode = (member: ts.ClassElement): boolean =>
    has(member, ts.ModifierFlags.Static) || ts.isClassStaticBlockDeclaration(member);
  return source.statements.flatMap((node): [string, ts.Node][] => {
    if (ts.isImportDeclaration(node)) {
      const bindings = node.importClause?.namedBindings;
      const names = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
      return names.map((specifier) => [specifier.name.text, specifier]);
    }
    if (ts.isVariableStatement(node)) {
      const [{ name, initializer }, ...more] = node.declarationList.declarations;
      const isPure =
        more.length === 0 && initializer?.getFullText().trimStart().startsWith("/* @__PURE__ */");
      return isPure && ts.isIdentifier(name) && !node.modifiers ? [[name.text, node]] : [];
    }
    const isInert =
      ts.isFunctionDeclaration(node) || (ts.isClassDeclaration(node) && !node.members.some(runsCode));
    return isInert && node.name && !has(node, ts.ModifierFlags.Export) ? [[node.name.text, node]] : [];
  });
}

/** Adds to `gone` the functions, classes and imports that only it used, so that their files need not be loaded. */
function addOrphans(source: ts.SourceFile, gone: Set<ts.Node>): void {
  const declarations = privateDeclarations(source);
  // The names that the rest of the file uses, and then those that their declarations use.
  const used = new Set(namesIn(source, new Set([...gone, ...declarations.map(([, node]) => node)])));
  for (const name of used) {
    for (const [declared, node] of declarations)
      if (declared === name) for (const next of namesIn(node, gone)) used.add(next);
  }
  for (const [name, node] of declarations) if (!used.has(name)) gone.add(node);
  // JavaScript may import a file for what it does. TypeScript drops an import of which no name is used.
  if (!/\.[cm]?tsx?$/.test(source.fileName)) return;
  for (const node of source.statements.filter(ts.isImportDeclaration)) {
    const { name, namedBindings: named } = node.importClause ?? {};
    const names = !name && named && ts.isNamedImports(named) ? named.elements : [];
    if (names.length > 0 && names.every((specifier) => gone.has(specifier))) gone.add(node);
  }
}

/** With the comments above it, and for a name in a list the comma after it. */
function spanOf(node: ts.Node): [start: number, end: number] {
  const { text } = node.getSourceFile();
  const comma = ts.isImportSpecifier(node) ? (/^\s*,/.exec(text.slice(node.end))?.[0].length ?? 0) : 0;
  return [node.pos === 0 ? node.getStart() : node.pos, node.end + comma];
}

/** Only the line breaks of a text. */
export function blanked(text: string): string {
  return text.replace(/[^\r\n]/g, "");
}

export function unusedName(name: string, text: string): string {
  return text.includes(name) ? unusedName(`${name}_`, text) : name;
}

/** A line for the end of `file`, which imports `target` under a name. */
export function importOf(target: string, name: string, file: string): string {
  const path = posix.relative(posix.dirname(file), target).replace(/^(?!\.\.\/)/, "./");
  return `\nimport * as ${name} from ${JSON.stringify(path)};\n`;
}

function refusalOf({ cases, kinds, choices, features, uses: [use] }: Guard): string {
  if (features.length === cases.length) return `notInRuntime(${JSON.stringify(features[0])})`;
  if (kinds.length === 1 && cases.length === 1) return `kindLeftOut(${JSON.stringify(kinds[0])})`;
  const [[property, values] = []] = choices;
  const what = use ?? (cases.length === 1 && values?.[0] === true ? JSON.stringify(property) : undefined);
  return `leftOut(${what ? JSON.stringify(what) : ""})`;
}

/** The text of a file in which each of these guards throws, without all that only they led to. */
export function withoutGuarded(file: string, guards: readonly Guard[]): string {
  const source = guards[0].statement.getSourceFile();
  const gone = new Set<ts.Node>(guards.flatMap((guard) => [guard.statement, ...guardedBy(guard)]));
  addOrphans(source, gone);
  const limits = unusedName("limits", source.text);
  const refusals = new Map<ts.Node, string>(
    guards.map((guard) => [guard.statement, `throw ${limits}.${refusalOf(guard)};`]),
  );

  let text = "";
  let done = 0;
  const edits = [...gone].filter((node) => !ts.findAncestor(node.parent, (above) => gone.has(above)));
  for (const node of edits.sort((a, b) => a.pos - b.pos)) {
    const refusal = refusals.get(node);
    const [start, end] = refusal ? [node.getStart(), node.end] : spanOf(node);
    text += source.text.slice(done, start) + (refusal ?? "") + blanked(source.text.slice(start, end));
    done = end;
  }
  return text + source.text.slice(done) + importOf(LIMITS_FILE, limits, file);
}
