// Type declarations for a bundle, put together from those that the tree has. Nothing is compiled.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { installed } from "../../host/installed.ts";
import { addTo } from "../tree/grouping.ts";
import type { Names } from "../tree/names.ts";
import { isTypeScript, SPECIFIER, specifierBetween } from "../tree/relative.ts";
import { isFile } from "../tree/root.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { exportName } from "./rewrite-index.ts";

function declarationPath(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".d.$1ts");
}

/** How TypeScript wants a file to be imported. */
function importPath(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".$1js");
}

/** What describes a file's types: the declarations made when we were packaged, its own, or its source. */
function describe({ files }: SourceTree, file: string): { path: string; text: string } | undefined {
  const path = declarationPath(file);
  const packaged = installed(`dist/types/${path}`);
  const isEditions = files.changes.get(file)?.by !== undefined;
  if (files.root.isDefault && !isEditions && isFile(packaged))
    return { path, text: readFileSync(packaged, "utf8") };
  if (isTypeScript(file)) return { path: file, text: files.text(file) };
  return files.isOnDisk(path) ? { path, text: files.text(path) } : undefined;
}

/** The files under types/ that the given ones need, with their imports made relative. */
function typeFiles(tree: SourceTree, roots: readonly string[]): Map<string, string> {
  const written = new Map<string, string>();
  const wanted = new Set(roots);
  for (const file of wanted) {
    const description = describe(tree, file);
    if (!description) continue;
    const text = description.text.replace(SPECIFIER, (whole, quote: string, specifier: string) => {
      const target = tree.target(file, specifier);
      if (target === undefined || !tree.files.holds(target)) return whole;
      wanted.add(target);
      return quote + specifierBetween(file, importPath(target)) + quote;
    });
    written.set(posix.join("types", description.path), text);
  }
  return written;
}

/**
 * index.d.mts and what it imports, for a tree whose indexes are rewritten.
 * A name that the tree has no types for is declared as `any`, as TypeScript would take it without declarations.
 */
export function declarationsOf(names: Names): Map<string, string> {
  const { tree } = names;
  const root = names.root();
  const byFile = new Map<string, string[]>();
  const untyped: string[] = [];
  for (const offer of names.offersBelow(root)) {
    const name = exportName(offer.path[0]);
    const { file, exported } = offer.declared ?? {};
    const text = file !== undefined && tree.files.holds(file) ? describe(tree, file)?.text : undefined;
    if (file === undefined || exported === undefined || !text?.includes(exported)) untyped.push(name);
    else
      addTo(
        byFile,
        file,
        `${offer.isType ? "type " : ""}${exported === name ? name : `${exportName(exported)} as ${name}`}`,
      );
  }
  if (tree.outline(tree.entry).isCommonJs && !names.below(root, "default")) untyped.push("default");
  const lines = [...byFile].map(
    ([file, items]) =>
      `export { ${items.join(", ")} } from ${JSON.stringify(`./types/${importPath(file)}`)};`,
  );
  if (untyped.length > 0)
    lines.push(
      "declare const untyped: any;",
      `export { ${untyped.map((name) => `untyped as ${name}`).join(", ")} };`,
    );
  return new Map([
    ["index.d.mts", `${lines.join("\n") || "export {};"}\n`],
    ...typeFiles(tree, [...byFile.keys()]),
  ]);
}
