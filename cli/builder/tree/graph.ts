import { posix } from "node:path";
import type { Metafile } from "esbuild";
import { wildcards } from "../manifest/contents.ts";

/** An import that runs. Those of types alone are not in the graph. */
export interface Edge {
  /** One file, or all that a pattern matches. */
  readonly files: readonly string[];
  /** An `import` statement runs its file first. A call of `import` or `require` may never run it. */
  readonly isStatic: boolean;
}

/** For each file, its imports by specifier, in the order in which they are written. */
export type Graph = ReadonlyMap<string, ReadonlyMap<string, Edge>>;

/** esbuild tells two imports of one file apart by their attributes. */
export function fileOf(input: string): string {
  return input.replace(/ with \{.*\}$/, "");
}

/** The imports that esbuild resolved, with paths from its working folder. */
export function graphOf({ inputs }: Metafile): Graph {
  const files = Object.keys(inputs).map(fileOf).sort();

  function matching(importer: string, pattern: string): string[] {
    const matcher = new RegExp(`^${wildcards(posix.join(posix.dirname(importer), pattern))}$`);
    return files.filter((file) => matcher.test(file));
  }

  const graph = new Map<string, Map<string, Edge>>();
  for (const [input, { imports }] of Object.entries(inputs)) {
    const edges = new Map<string, Edge>();
    graph.set(fileOf(input), edges);
    for (const { path, original = path, external, kind } of imports) {
      const isStatic = kind === "import-statement" || (edges.get(original)?.isStatic ?? false);
      if (external && path.includes("*")) edges.set(path, { files: matching(input, path), isStatic: false });
      else if (!external && !path.startsWith("(disabled):"))
        edges.set(original, { files: [fileOf(path)], isStatic });
    }
  }
  return graph;
}
