// Finds the files of a numbered series, and the number of each.

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CatalyzeError } from "../../core/diagnostics/problem.ts";
import { typedOutput, typedPath } from "../host/typed-path.ts";

/** A shell's `*` and `?`, and a writer's `%t`. */
const WILDCARD = /\*|\?|%\d{0,2}t/;

function matcherOf(pattern: string): RegExp {
  const source = pattern.replace(/%\d{0,2}t|\W/gu, (token) => {
    if (token === "*") return ".*";
    if (token === "?") return ".";
    return WILDCARD.test(token) ? "\\d+" : `\\u{${token.codePointAt(0)?.toString(16)}}`;
  });
  return new RegExp(`^${pattern.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "su");
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return []; // A wildcard may have matched a file, or a folder that is closed to us, as it may in a shell.
  }
}

function matches(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!WILDCARD.test(pattern)) return [];
  const matcher = matcherOf(basename(pattern));
  return matches(dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter((name) => matcher.test(name))
      .map((name) => join(folder, name)),
  );
}

/** The files that a name or a pattern stands for. There is at least one. */
export function expandPattern(pattern: string): string[] {
  const files = matches(typedOutput(typedPath(pattern)));
  if (files.length > 0) return files;
  const reason = WILDCARD.test(pattern) ? "No file matches this pattern." : "There is no such file.";
  throw new CatalyzeError(reason, { place: { file: pattern }, remedy: "Check the path." });
}

/** `0.25` in `t0.25.vtk` is one number, but `1.0025` in `out1.0025.vtk` is two. */
const NUMBER = /(?<![a-z]{2}|\d)\d+\.\d+|\d+/gi;

/** The number of each path, if the paths differ in just one number, or in several copies of it. */
export function numbersInNames(paths: readonly string[]): number[] | undefined {
  if (new Set(paths.map((path) => path.replace(NUMBER, "0"))).size !== 1) return undefined;
  const rows = paths.map((path) => Array.from(path.matchAll(NUMBER), Number));
  const columns = rows[0].map((_, at) => rows.map((row) => row[at]));
  const [numbers, ...others] = columns.filter((column) => new Set(column).size > 1);
  const distinct = new Set(numbers).size === paths.length;
  return distinct && others.every((other) => other.join() === numbers.join()) ? numbers : undefined;
}
