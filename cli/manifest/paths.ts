import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { CatalyzeError, type Place, quote } from "../../core/diagnostics/problem.ts";
import type { Located } from "./edition.ts";

/** Tidies a path that a manifest gives, and refuses one that is absolute or climbs out. */
export function locate(written: string, place: Place): Located {
  const path = posix.normalize(written.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(path) || path.includes("\0")) {
    throw new CatalyzeError(`${quote(written)} leads outside its folder.`, {
      place,
      remedy:
        'Write a relative path without "..". To bring in a file, put it in the edition and use "replace".',
    });
  }
  return { path, place };
}

/** The absolute path with every link followed, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
  }
}

/** Whether `path` is `folder` or lies in it. Both are absolute, or both relative to one place. */
export function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Joins a manifest's path to its folder, and refuses it if a symbolic link takes it elsewhere. */
export function pathInside(folder: string, { path, place }: Located): string {
  const joined = join(folder, path);
  if (!contains(realPath(folder), realPath(joined))) {
    throw new CatalyzeError(`${quote(path)} leads outside its folder through a symbolic link.`, {
      place,
      remedy: "Put the file itself in the place of the link.",
    });
  }
  return joined;
}
