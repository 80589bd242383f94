// Finds on the disk what a manifest names.
import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { readTextFile } from "../../../core/text/json-file.ts";
import { spelledAsOnDisk } from "../../host/typed-path.ts";
import { MARKER } from "../disk/output-folder.ts";
import { realPath } from "../disk/paths.ts";
import type { Patch } from "../patch/format.ts";
import type { Edition, Located, Module } from "./edition.ts";
import { isCalled } from "./layer.ts";
import { pathInside } from "./paths.ts";

/** A file or folder of a source tree or an edition. */
export interface Found {
  readonly path: string;
  /** Where it lies on the disk. */
  readonly source: string;
  readonly isFolder: boolean;
}

/** What a folder holds, apart from git's files. The output of an earlier build is no part of a tree. */
export function entriesOf(folder: string): Dirent[] | undefined {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (entries.some(({ name }) => name === MARKER)) return undefined;
  return entries.filter(({ name }) => !name.startsWith(".git"));
}

/** Finds what a manifest names in `root`, which is the source tree or an edition. */
export function find(root: string, located: Located): Found {
  const source = pathInside(root, { ...located, path: spelledAsOnDisk(root, located.path) });
  if (existsSync(source)) return { path: located.path, source, isFolder: statSync(source).isDirectory() };
  const parent = join(root, spelledAsOnDisk(root, posix.dirname(located.path)));
  const siblings = existsSync(parent) && statSync(parent).isDirectory() ? readdirSync(parent) : undefined;
  throw new CatalyzeError(`${quote(located.path)} is not in ${quote(root)}.`, {
    place: located.place,
    remedy: siblings?.length
      ? `${didYouMean(posix.basename(located.path), siblings)}Check the path, and that the edition was written for this version of the tree.`
      : `Check the path.${existsSync(join(root, ".gitmodules")) || siblings ? " If it lies in a submodule, run `git submodule update --init`." : ""}`,
  });
}

/** What a manifest names and all that lies in it. Links are followed as long as they stay in `root`. */
export function walk(root: string, located: Located, isExcluded?: (path: string) => boolean): Found[] {
  const { place } = located;
  const all: Found[] = [];

  function visit(found: Found, linksAbove: readonly string[]): void {
    const entries = found.isFolder ? entriesOf(found.source) : [];
    if (!entries) return;
    all.push(found);
    for (const entry of entries) {
      const path = found.path === "." ? entry.name : `${found.path}/${entry.name}`;
      if (isExcluded?.(path)) continue;
      const source = `${found.source}/${entry.name}`;
      if (entry.isFile() || entry.isDirectory()) {
        visit({ path, source, isFolder: entry.isDirectory() }, linksAbove);
      } else if (entry.isSymbolicLink()) {
        const target = realPath(source);
        if (linksAbove.includes(target)) {
          throw new CatalyzeError(`${quote(path)} is a symbolic link that leads in a circle.`, {
            place,
            remedy: 'Remove the link, or name it under "exclude".',
          });
        }
        visit(find(root, { path, place }), [...linksAbove, target]);
      }
    }
  }

  visit(find(root, located), []);
  return all;
}

export function findFile(root: string, located: Located): string {
  const { source, isFolder } = find(root, located);
  if (!isFolder) return source;
  throw new CatalyzeError(`${quote(located.path)} is a folder.`, {
    place: located.place,
    remedy: "Name each of its files.",
  });
}

const WILDCARDS: Record<string, string> = { "**/": "(?:.*/)?", "*": "[^/]*", "?": "[^/]" };

/** The source of a regular expression for a shell pattern, with `*`, `?`, `[a-z]` and `**` for folders. */
export function wildcards(pattern: string): string {
  return pattern
    .replace(/\*{3,}|\*\*(?!\/)/g, "*")
    .replace(
      /\*\*\/|(\[(?:a-z|A-Z|0-9|\w)+\])|[*?.+^${}()|\\[\]]/g,
      (mark, set) => WILDCARDS[mark] ?? set ?? `\\${mark}`,
    );
}

/** Tells whether a module's `exclude` names the last part or parts of a path. */
export function excluder({ exclude }: Pick<Module, "exclude">, flags = ""): (path: string) => boolean {
  const patterns = exclude.map(({ path }) => new RegExp(`(^|/)${wildcards(path.normalize())}$`, flags));
  return (path) => patterns.some((pattern) => pattern.test(path.normalize()));
}

/** Reads those of a module's `patches` that apply in a build of these editions. */
export function patchFiles(module: Module, edition: Edition, editions: readonly Edition[]): Patch[] {
  return module.patches
    .filter(({ ifEdition }) => !ifEdition || editions.some((other) => isCalled(other, ifEdition)))
    .map((located) => findFile(edition.folder, located))
    .map((file) => ({ text: readTextFile(file), placeOf: (line) => ({ file, line: line + 1 }) }));
}
