import { join, posix } from "node:path";
import { CatalyzeError, type Place, quote } from "../../../core/diagnostics/problem.ts";
import { contains, realPath } from "../disk/paths.ts";
import type { Located } from "./edition.ts";

/** Tidies a path that a manifest gives, and refuses one that is absolute or climbs out. */
export function locate(written: string, place: Place): Located {
  if (/\p{Cc}/u.test(written)) {
    throw new CatalyzeError(
      `${quote(written)} holds a control character, since a backslash in JSON starts an escape.`,
      {
        place,
        remedy: "Write the path with forward slashes.",
      },
    );
  }
  const path = posix.normalize(written.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(path)) {
    throw new CatalyzeError(`${quote(written)} leads outside its folder.`, {
      place,
      remedy:
        'Write a relative path without "..". To bring in a file, put it in the edition and use "replace".',
    });
  }
  return { path, place };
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
