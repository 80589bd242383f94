import { posix } from "node:path";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".json", ".d.ts"];

export function isCode(file: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(file);
}

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/**
 * Resolves the imports that esbuild does not: those of types, and those of files that are not on the disk.
 * Paths count from the root of the tree.
 */
export function resolveRelative(importer: string, specifier: string, exists: (path: string) => boolean) {
  if (!isRelative(specifier)) return undefined;
  const path = posix.join(posix.dirname(importer), specifier);
  const compiled = ["$1ts", "$1tsx", "d.$1ts"].map((ending) => path.replace(/(?<=\.)([cm]?)jsx?$/, ending));
  const completed = [path, posix.join(path, "index")].flatMap((stem) =>
    EXTENSIONS.map((ending) => stem + ending),
  );
  return [path, ...compiled, ...completed].find(exists);
}

/** How one file of a tree imports another. */
export function specifierBetween(importer: string, file: string): string {
  const way = posix.relative(posix.dirname(`/${importer}`), `/${file}`);
  return isRelative(way) ? way : `./${way}`;
}

/** The specifiers in a text, at a glance. A comment or a string may add false ones, which then resolve to nothing. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), (match) => match[2]);
}

export const SPECIFIER = /(?<=\b(?:from|import|import\(|require\()\s{0,8})(["'])([^"'\n]+)\1/g;
