// The declarations of a package that keeps them apart from its code: in a folder or a file of their own, or under @types.
import { readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { isRecord } from "../../../core/text/json.ts";
import { byPath } from "../disk/by-path.ts";
import { contains, realPath } from "../disk/paths.ts";
import { ancestors, defaultEntry, isFile, type Package, packageIn } from "../tree/root.ts";
import type { SourceTree } from "../tree/source-tree.ts";

const FOLDER = "types/package";

export function declarationPath(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".d.$1ts");
}

/** How TypeScript wants a file to be imported. */
export function importPath(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".$1js");
}

function pathIn({ folder }: Package, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** Every path in a part of `exports`, whatever its conditions. */
function targetsOf(exported: unknown): string[] {
  if (typeof exported === "string") return [posix.normalize(exported)];
  return typeof exported === "object" && exported ? Object.values(exported).flatMap(targetsOf) : [];
}

/** The declarations that `exports` gives for a file: those of the innermost conditions around it that have any. */
function typesBeside(exported: unknown, file: string): string[] {
  if (!isRecord(exported) || !targetsOf(exported).includes(file)) return [];
  const inner = Object.values(exported).flatMap((part) => typesBeside(part, file));
  const isOfSubpaths = Object.keys(exported).some((key) => key.startsWith("."));
  return [
    ...inner,
    ...(isOfSubpaths ? [] : targetsOf(exported).filter((path) => /\.d\.[cm]?ts$/.test(path))),
  ];
}

function mainTypes({ json: { exports, types, typings } }: Package): unknown[] {
  const main = isRecord(exports) ? (exports["."] ?? exports) : undefined;
  return [...(isRecord(main) ? targetsOf(main.types) : []), types, typings, "index.d.ts"];
}

/** The declaration file for the entry of a tree, with the package that holds it. */
function entryTypes({ files: { root }, entry }: SourceTree): { owner: Package; path: string } | undefined {
  const own = root.package;
  if (!own) return undefined;
  const file = pathIn(own, join(root.folder, entry));
  const { exports, main, module, browser, name } = own.json;
  const named = [main, module, browser, defaultEntry({ ...root, folder: own.folder })].flatMap(targetsOf);
  const isMain = named.some((path) => [path, `${path}.js`, `${path}/index.js`].includes(file));
  const typesName = String(name).replace(/^@(.*)\//, "$1__");
  const others = ancestors(own.folder).flatMap(
    (folder) => packageIn(realPath(join(folder, "node_modules/@types", typesName))) ?? [],
  );
  for (const owner of [own, ...others]) {
    const written = [
      ...(owner === own ? typesBeside(exports, file) : []),
      ...(isMain ? mainTypes(owner) : []),
      declarationPath(file),
    ];
    const path = written
      .filter((path) => typeof path === "string")
      .flatMap((path) => [declarationPath(path), `${path}.d.ts`, `${path}/index.d.ts`])
      .map((path) => join(owner.folder, path))
      .find((path) => /\.d\.[cm]?ts$/.test(path) && contains(owner.folder, path) && isFile(path));
    if (path) return { owner, path };
  }
  return undefined;
}

export interface PackageTypes {
  readonly names: readonly string[];
  /** For index.d.mts: the line that must open it, and the others. */
  readonly header?: string;
  readonly lines: readonly string[];
  readonly files: ReadonlyMap<string, string>;
}

/** Declares those of the `wanted` names that the package has types for. Its files are copied as they are. */
export async function packageTypes(tree: SourceTree, wanted: readonly string[]): Promise<PackageTypes> {
  const none = { names: [], lines: [], files: new Map() };
  const found = wanted.length > 0 && !tree.files.root.isDefault ? entryTypes(tree) : undefined;
  if (!found) return none;
  const { owner, path } = found;
  const packageName = String(tree.files.root.package?.json.name);
  const declared = (await import("./compilation.ts")).readDeclarations(path, packageName);
  const names = wanted.filter(
    (name) =>
      /^[\w$]+$/.test(name) && (declared.names.has(name) || (declared.isAssigned && name === "default")),
  );
  if (names.length === 0) return none;
  const copies = declared.files
    .map((file) => ({ path: pathIn(owner, file), file }))
    .filter(({ path }) => tree.files.holds(path))
    .sort(byPath)
    .map(({ path, file }): [string, string] => [`${FOLDER}/${path}`, readFileSync(file, "utf8")]);
  const { name, type, imports, exports } = owner.json;
  const files = new Map([
    ...copies,
    [`${FOLDER}/package.json`, `${JSON.stringify({ name, type, imports, exports }, null, 2)}\n`],
  ]);
  const specifier = importPath(pathIn(owner, path));
  const from = `from ${JSON.stringify(declared.isAmbient ? packageName : `./${FOLDER}/${specifier}`)};`;
  const header = declared.isAmbient
    ? `/// <reference path=${JSON.stringify(`./${FOLDER}/${pathIn(owner, path)}`)} />`
    : undefined;
  if (declared.isAssigned) {
    const lineOf = (name: string) =>
      name === "default"
        ? "export default whole;"
        : `declare const $${name}: typeof whole.${name};\nexport { $${name} as ${name} };`;
    return { names, files, header, lines: [`import whole ${from}`, ...names.map(lineOf)] };
  }
  const named = names.filter((name) => name !== "default" || declared.isAmbient);
  const lines = named.length > 0 ? [`export { ${named.join(", ")} } ${from}`] : [];
  if (named.length < names.length) {
    // From an ES module, the default of CommonJS declarations would be all of them. A file of their own kind gets it right.
    const kind = /\.d\.([cm]?)ts$/.exec(path)?.[1];
    files.set(
      `${FOLDER}/catalyze-default.d.${kind}ts`,
      `export { default as value } from ${JSON.stringify(`./${specifier}`)};\n`,
    );
    lines.push(`export { value as default } from "./${FOLDER}/catalyze-default.${kind}js";`);
  }
  return { names, files, header, lines };
}
