import type { ImportDeclaration, Program } from "acorn";
import { addTo } from "../../../tree/grouping.ts";

export interface MergedImports {
  readonly replaced: readonly ImportDeclaration[];
  readonly statements: readonly string[];
}

/** One statement for each of Node's own modules, where esbuild writes one for each file that imports it. */
export function mergeImports(code: string, { body }: Program): MergedImports {
  const replaced = body
    .filter((statement) => statement.type === "ImportDeclaration")
    .filter(({ source }) => String(source.value).startsWith("node:"))
    .filter(({ specifiers }) => specifiers.every(({ type }) => type === "ImportSpecifier"));
  const byModule = new Map<unknown, string[]>();
  for (const { source, specifiers } of replaced)
    for (const { start, end } of specifiers) addTo(byModule, source.value, code.slice(start, end));
  return {
    replaced,
    statements: Array.from(byModule, ([name, items]) => `import{${items}}from${JSON.stringify(name)};`),
  };
}
