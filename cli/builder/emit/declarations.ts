// Type declarations for a bundle: those that the tree has, and those that its TypeScript files compile to.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { installed } from "../../host/installed.ts";
import type { Selection } from "../select/selection.ts";
import { addTo, remembered } from "../tree/grouping.ts";
import type { Names, Offer } from "../tree/names.ts";
import { findPrepared, offerPrepared } from "../tree/prepared.ts";
import { isTypeScript, SPECIFIER, specifierBetween, specifiersIn } from "../tree/relative.ts";
import { isFile } from "../tree/root.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { declarationPath, importPath, packageTypes } from "./package-types.ts";
import { exportName } from "./rewrite-index.ts";

/** A name that the output offers. */
type Kept = Pick<Offer, "declared" | "isType"> & { readonly name: string };

/** The names that a bundle exports, and the types that stay in its entry. */
export function offersKept(
  names: Names,
  { entries, spreadNames }: Selection,
  exported: readonly string[],
): Kept[] {
  const root = names.root();
  const { entry } = names.tree;
  const { exports } = names.tree.outline(entry);
  const byName =
    exports.kind === "gathering" && isTypeScript(entry) ? names.members(entry, exports).byName : undefined;
  const values = new Set(exported);
  return [...new Set([...names.namesBelow(root), ...exported])].flatMap((name) => {
    const stays = () =>
      byName?.get(name)?.some((item) => {
        if (item.site && !entries.has(item)) return false;
        return (
          item.name !== undefined || (spreadNames.get(item)?.has(name) ?? names.below(root, name)?.isType)
        );
      });
    return values.has(name) || stays()
      ? { name, declared: names.below(root, name)?.declared, isType: !values.has(name) }
      : [];
  });
}

function isSource(file: string): boolean {
  return isTypeScript(file) && declarationPath(file) !== file;
}

/** Declarations that need no compiler: those made when we were packaged, or the tree's own. */
function readyMade({ files }: SourceTree, file: string): string | undefined {
  const path = declarationPath(file);
  const packaged = installed(`dist/types/${path}`);
  const isEditions = files.changes.get(file)?.by !== undefined;
  if (files.root.isDefault && !isEditions && isFile(packaged)) return readFileSync(packaged, "utf8");
  return !isSource(file) && (files.changes.has(path) || files.isOnDisk(path)) ? files.text(path) : undefined;
}

async function compiled(tree: SourceTree, wanted: readonly string[], tsconfig: string | undefined) {
  const { files } = tree;
  const own = [...files.changes.keys()].filter((file) => files.changes.get(file)?.by).sort();
  const inputs = ["declarations", ...wanted, ...own.flatMap((file) => [file, files.text(file)])];
  const known = files.root.isDefault ? findPrepared<Map<string, string | undefined>>(inputs) : undefined;
  return (
    known ??
    offerPrepared(inputs, (await import("./compilation.ts")).compileDeclarations(tree, wanted, tsconfig))
  );
}

/** The declarations of the given files and of those that they need, by the files that they describe. */
async function describeAll(tree: SourceTree, roots: readonly string[], tsconfig: string | undefined) {
  const described = new Map<string, { path: string; text: string }>();
  const importsOf = (file: string, text: string) =>
    specifiersIn(text)
      .flatMap((specifier) => tree.target(file, specifier) ?? [])
      .filter((target) => tree.files.holds(target));
  const made = new Map<string, string | undefined>();
  const ready = new Map<string, string | undefined>();
  const readyOf = (file: string) => remembered(ready, file, () => readyMade(tree, file));
  const needsCompiling = (file: string) => isSource(file) && !made.has(file) && readyOf(file) === undefined;
  const wanted = new Set(roots);
  for (const file of wanted) {
    if (needsCompiling(file)) {
      // One run of the compiler serves all the sources that this one leads to.
      const batch = new Set([...wanted].filter(needsCompiling));
      for (const next of batch)
        for (const target of importsOf(next, tree.files.text(next)).filter(needsCompiling)) batch.add(target);
      for (const [source, text] of await compiled(tree, [...batch].sort(), tsconfig)) made.set(source, text);
    }
    const text = readyOf(file) ?? made.get(file);
    if (text !== undefined) described.set(file, { path: declarationPath(file), text });
    // A consumer's compiler can still infer what ours could not write down, and must not hold it to its own rules.
    else if (isSource(file))
      described.set(file, {
        path: file,
        text: `// @ts-nocheck\n${tree.files.text(file).replace(/^#!.*/, "")}`,
      });
    for (const target of importsOf(file, described.get(file)?.text ?? "")) wanted.add(target);
  }
  return described;
}

function withRelativeImports(tree: SourceTree, file: string, text: string): string {
  return text.replace(SPECIFIER, (whole, quote: string, specifier: string) => {
    const target = tree.target(file, specifier);
    return target !== undefined && tree.files.holds(target)
      ? quote + specifierBetween(file, importPath(target)) + quote
      : whole;
  });
}

/**
 * index.d.mts and what it imports, for a tree whose indexes are rewritten.
 * A name that the tree has no types for is declared as `any`, as TypeScript would take it without declarations.
 */
export async function declarationsOf(
  tree: SourceTree,
  kept: readonly Kept[],
  tsconfig?: string,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const textOf = (file: string) =>
    remembered(texts, file, () => readyMade(tree, file) ?? (isSource(file) ? tree.files.text(file) : ""));
  const byFile = new Map<string, string[]>();
  const others: string[] = [];
  for (const { name, declared: { file, exported } = { file: "", exported: "" }, isType } of kept) {
    if (!file || !tree.files.holds(file) || !textOf(file).includes(exported)) others.push(name);
    else
      addTo(
        byFile,
        file,
        `${isType ? "type " : ""}${exported === name ? "" : `${exportName(exported)} as `}${exportName(name)}`,
      );
  }
  const described = await describeAll(tree, [...byFile.keys()], tsconfig);
  const ofPackage = await packageTypes(tree, others);
  const untyped = others
    .filter((name) => !ofPackage.names.includes(name))
    .map((name) => `untyped as ${exportName(name)}`);
  const lines = [
    ...(ofPackage.header ? [ofPackage.header] : []),
    ...[...byFile].map(
      ([file, items]) =>
        `export { ${items.join(", ")} } from ${JSON.stringify(`./types/${importPath(file)}`)};`,
    ),
    ...ofPackage.lines,
    ...(untyped.length > 0 ? ["declare const untyped: any;", `export { ${untyped.join(", ")} };`] : []),
  ];
  return new Map([
    ["index.d.mts", `${lines.join("\n") || "export {};"}\n`],
    ...[...described].map(
      ([file, { path, text }]) => [posix.join("types", path), withRelativeImports(tree, file, text)] as const,
    ),
    ...ofPackage.files,
  ]);
}
