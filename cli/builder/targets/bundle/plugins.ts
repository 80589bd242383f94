import { dirname, extname, join, posix, relative, resolve, sep } from "node:path";
import type { Loader, Plugin } from "esbuild";
import type { Files } from "../../tree/files.ts";
import type { Graph } from "../../tree/graph.ts";
import { isCode, specifiersIn } from "../../tree/relative.ts";

export const LOADERS: Readonly<Record<string, Loader>> = {
  ".txt": "text",
  ".glsl": "text",
  ".vert": "text",
  ".frag": "text",
  ".wgsl": "text",
};

function pathIn(files: Files, absolute: string): string {
  return relative(files.root.folder, absolute).replaceAll(sep, "/");
}

/** Each match of a plugin's filter is a round trip to esbuild's process, so a filter should pass little else. */
function endingIn(endings: readonly string[], rest = ""): RegExp {
  return new RegExp(
    `(${[...new Set(endings)].map((ending) => ending.replace(/[^\w-]/gu, ".")).join("|")})${rest}$`,
  );
}

/** Passes the imports that esbuild cannot follow alone: those of an edition's files, and those of added files. */
function editionImports(files: Files): RegExp {
  const endings = [...files.changes].flatMap(([file, { by }]) => {
    const stem = posix.basename(file).replace(/\.\w+$/, "");
    const written = by && isCode(file) ? specifiersIn(files.text(file)) : [];
    const folder = stem === "index" ? [posix.basename(posix.dirname(file))] : [];
    return [...written, ...(by && !files.isOnDisk(file) ? [stem, ...folder] : [])];
  });
  // A package, and a folder by its dots, may be imported without that showing in a text.
  return new RegExp(`^[^.]|^[./]+$|${endingIn(endings, String.raw`(\.\w+|/)?`).source}`);
}

/** Shows esbuild the changed files, and lets an edition's own import the tree by the name of its package. */
export function changesPlugin(files: Files, entry: string): Plugin {
  const { folder } = files.root;
  return {
    name: "changes",
    setup(build) {
      const filter = endingIn([...files.changes.keys()].map((file) => posix.basename(file)));
      build.onLoad({ filter, namespace: "file" }, ({ path }) => {
        const change = files.changes.get(pathIn(files, path));
        return change && { contents: change.content, loader: LOADERS[extname(path)] ?? "default" };
      });
      if ([...files.changes.values()].every(({ by }) => !by)) return;
      build.onResolve(
        { filter: editionImports(files) },
        async ({ path: specifier, importer, kind, pluginData }) => {
          if (pluginData) return undefined;
          const from = importer.startsWith(folder) ? pathIn(files, importer) : "index";
          const { by, source } = files.changes.get(from) ?? {};
          const named = by && files.resolvePackage(specifier, entry);
          const file = named ?? files.resolve(from, specifier);
          if (file && (named || !files.isOnDisk(file) || (by && !files.isOnDisk(from))))
            return { path: join(folder, file) };
          if (!source || file) return undefined;
          // A package that an edition's file imports may be installed beside the edition, or beside the tree.
          for (const resolveDir of [dirname(resolve(source)), folder]) {
            const found = await build.resolve(specifier, { kind, resolveDir, pluginData: true });
            if (found.errors.length === 0) return found;
          }
          return undefined;
        },
      );
    },
  };
}

/** Makes files run although their package says `sideEffects: false`. */
export function sideEffectsPlugin(files: Files, graph: Graph, skipped: ReadonlySet<string>): Plugin {
  return {
    name: "side effects",
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path, importer }) => {
        const [file] = graph.get(pathIn(files, importer))?.get(path)?.files ?? [];
        return skipped.has(file) ? { path: join(files.root.folder, file), sideEffects: true } : undefined;
      });
    },
  };
}

/** Passes over imports that cannot be resolved. */
export function missingPlugin(missing: ReadonlySet<string>, files: Files): Plugin {
  return {
    name: "missing",
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path, importer }) =>
        missing.has(`${pathIn(files, importer)}\n${path}`) ? { path, external: true } : undefined,
      );
    },
  };
}

/** Gives each text as the module `start:<index>`. */
export function startsPlugin(starts: readonly string[], files: Files): Plugin {
  return {
    name: "starts",
    setup(build) {
      build.onResolve({ filter: /^start:/ }, ({ path }) => ({ path, namespace: "start" }));
      build.onLoad({ filter: /./, namespace: "start" }, ({ path }) => ({
        contents: starts[Number(path.slice("start:".length))],
        resolveDir: files.root.folder,
      }));
    },
  };
}
