// Finds a source tree's folder, its package and its entry.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { isRecord } from "../../../core/text/json.ts";
import { installed } from "../../host/installed.ts";
import { realPath } from "../disk/paths.ts";
import type { Platform } from "../manifest/edition.ts";
import { resolveRelative } from "./relative.ts";

export interface Package {
  readonly folder: string;
  readonly json: Readonly<Record<string, unknown>>;
}

export interface Root {
  /** As the user named it, for messages. */
  readonly label: string;
  /** Absolute, with links followed. */
  readonly folder: string;
  /** Whether this is the runtime that came with catalyze. */
  readonly isDefault: boolean;
  readonly package?: Package;
  /** The names by which an edition's files and scripts import the tree: its package's, and ours. */
  readonly packageNames: readonly string[];
}

/** The folders from this one up to the top. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

/** Reads as Node does. A package.json that is broken is esbuild's to report, if it matters. */
export function packageIn(folder: string): Package | undefined {
  const file = join(folder, "package.json");
  try {
    const json: unknown = isFile(file) ? JSON.parse(readFileSync(file, "utf8").trim()) : undefined;
    return isRecord(json) ? { folder, json } : undefined;
  } catch {
    return undefined;
  }
}

/** The nearest package with a name. One without only says how its folder's files are loaded. */
export function packageAround(folder: string): Package | undefined {
  for (const ancestor of ancestors(folder)) {
    const found = packageIn(ancestor);
    if (typeof found?.json.name === "string") return found;
  }
  return undefined;
}

export function findRoot(given: string | undefined): Root {
  const label = given ?? installed("core");
  if (!existsSync(label) || !statSync(label).isDirectory()) {
    throw new CatalyzeError(`The source tree ${quote(label)} is not a folder.`, {
      remedy:
        'Give -r the folder of the tree. To name the file that it starts from, use "entry" in a manifest.',
    });
  }
  const folder = realPath(label);
  const around = packageAround(folder);
  const packageNames = [around, packageIn(installed(""))]
    .map((found) => found?.json.name)
    .filter((name) => typeof name === "string");
  return { label, folder, isDefault: folder === realPath(installed("core")), package: around, packageNames };
}

/** The conditions of a package's `exports`, in the order that they are tried: ES modules cut down better. */
const CONDITIONS = {
  node: [".", "import", "module", "node", "default", "require"],
  browser: [".", "browser", "import", "module", "default", "require", "node"],
};

/** The files that a package's `exports` may mean by ".". */
function exportedFiles(exported: unknown, platform: Platform): unknown[] {
  if (Array.isArray(exported)) return exported.flatMap((item) => exportedFiles(item, platform));
  if (!isRecord(exported)) return [exported];
  return CONDITIONS[platform].flatMap((key) => exportedFiles(exported[key], platform));
}

/** The entry of a tree whose editions name none. */
export function defaultEntry({ folder }: Root, platform: Platform = "node"): string | undefined {
  const { exports, module, browser, main } = packageIn(folder)?.json ?? {};
  const fields = [module, platform === "browser" && browser, main];
  const candidates = ["index.ts", ...exportedFiles(exports, platform), ...fields, "index", "src/index"];
  for (const candidate of candidates.filter((path) => typeof path === "string")) {
    const file = resolveRelative("package.json", `./${posix.normalize(candidate)}`, (path) =>
      isFile(join(folder, path)),
    );
    if (file && !/^\.\.\/|\.(d\.ts|json)$/.test(file)) return file;
  }
  return undefined;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
