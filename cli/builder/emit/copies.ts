// The files that go into the output as they are.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { contains } from "../disk/paths.ts";
import { walk } from "../manifest/contents.ts";
import type { Edition } from "../manifest/edition.ts";
import type { Files } from "../tree/files.ts";

export interface OutputFile {
  readonly content: string | Buffer;
  readonly isExecutable?: boolean;
}

/** What a build writes itself. */
const RESERVED =
  /^(src|types)(\/|$)|^(index\.(mjs|mjs\.map|d\.mts)|package\.json|report\.(json|html)|LICENSES\.txt|\.catalyze|\.git)(\/|$)/i;

function isExecutable(source: string): boolean {
  return existsSync(source) && (statSync(source).mode & 0o100) !== 0;
}

/** Each edition's `assets`, as the editions have replaced and patched them. */
export function assetsOf(files: Files, editions: readonly Edition[]): [string, OutputFile][] {
  return editions
    .flatMap(({ assets }) => assets)
    .flatMap((asset) => {
      const supplied = [...files.changes.keys()].filter((file) => contains(asset.path, file));
      const isInTree = supplied.length === 0 || existsSync(join(files.root.folder, asset.path));
      const found = isInTree
        ? walk(files.root.label, asset, (path) => /(^|\/)(node_modules|__pycache__)$/.test(path))
        : [];
      return [...found.filter(({ isFolder }) => !isFolder).map(({ path }) => path), ...supplied].map(
        (file): [string, OutputFile] => {
          const path = posix.join(asset.to, posix.relative(asset.path, file));
          if (path === "." || RESERVED.test(path)) {
            throw new CatalyzeError(`An asset cannot go to ${quote(path)}, which the build writes itself.`, {
              place: asset.place,
              remedy: 'Give it another place: { "path": ..., "to": ... }.',
            });
          }
          return [path, { content: files.content(file), isExecutable: isExecutable(files.label(file)) }];
        },
      );
    });
}

/** Each edition's Testing folder. A later edition's file takes the place of an earlier one's. */
export function testsOf(editions: readonly Edition[]): [string, OutputFile][] {
  return editions
    .filter(({ folder }) => existsSync(join(folder, "Testing")))
    .flatMap(({ folder, place }) => walk(folder, { path: "Testing", place }))
    .filter(({ isFolder }) => !isFolder)
    .map(({ path, source }) => [path, { content: readFileSync(source), isExecutable: isExecutable(source) }]);
}
