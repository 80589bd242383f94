// What `modules` and `paths` say of each file, once the editions are layered.
import { existsSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { CatalyzeError, type Place, quote } from "../../../core/diagnostics/problem.ts";
import { spelledAsOnDisk } from "../../host/typed-path.ts";
import { contains, realPath } from "../disk/paths.ts";
import { modulesOf } from "../editions/changes.ts";
import { excluder, walk } from "../manifest/contents.ts";
import type { Edition, Located, Module } from "../manifest/edition.ts";
import { pathInside } from "../manifest/paths.ts";
import type { Files } from "../tree/files.ts";

export interface Role {
  /** An `offered` file has its entries in the indexes. A `helper` is kept without them. */
  readonly kind: "offered" | "helper" | "excluded";
  readonly edition: string;
  /** The position of that edition among all. */
  readonly layer: number;
  readonly module: string;
  /** The manifest names the file itself, and not only a folder around it. */
  readonly isNamed: boolean;
  readonly place: Place;
}

export type Roles = ReadonlyMap<string, Role>;

/** A folder that is taken whole comes without these. */
const NOT_SOURCE = /(^|\/)(node_modules|tests?|Testing|__tests__|\.[^/]+)$|\.(test|spec)\.\w+$|\.map$/;

/** The files at or under a path, on the disk or supplied by an edition. */
function filesUnder(files: Files, located: Located): string[] {
  const { folder, label } = files.root;
  const added = [...files.changes.keys()].filter((file) => contains(located.path, file));
  const exists = existsSync(pathInside(folder, located));
  if (!exists && added.length > 0) return added;
  const found = walk(label, located, (path) => NOT_SOURCE.test(path)).filter(({ isFolder }) => !isFolder);
  // esbuild knows a file by its real path only.
  const real = found.map(({ source }) => relative(folder, realPath(source)).replaceAll(sep, "/"));
  return [...new Set([...real, ...added])];
}

/** The paths that a module takes. A `class` that has no file of its name is left to `choicesOf`. */
function partsOf(module: Module, files: Files): Located[] {
  if (!module.include) return [module];
  if (!existsSync(join(files.root.folder, module.path))) filesUnder(files, module);
  return module.include.flatMap((item) => {
    const path = "path" in item ? posix.join(module.path, item.path) : classFile(module, item.name, files);
    return path === undefined ? [] : { path, place: item.place };
  });
}

export function classFile(module: Module, name: string, files: Files): string | undefined {
  return files.resolve(posix.join(module.path, "index"), `./${name}`);
}

/** Within an edition an exclusion wins, then what names a file more closely, then `cswrap: false`. */
function rank({ kind, layer, isNamed, module }: Role): number[] {
  return [layer, Number(kind === "excluded"), Number(isNamed), module.length, Number(kind === "helper")];
}

function outranks(role: Role, other: Role | undefined): boolean {
  if (!other) return true;
  const theirs = rank(other);
  return (
    (rank(role)
      .map((value, index) => value - theirs[index])
      .find(Boolean) ?? 0) > 0
  );
}

/** Letter case counts only where some file has the pattern's. */
function filesExcluded(candidates: readonly string[], module: Module, pattern: Located): string[] {
  const [exact, inAnyCase] = ["", "i"].map((flags) => {
    const matches = excluder({ exclude: [pattern] }, flags);
    const isHit = (path: string): boolean =>
      path !== module.path && path !== "." && (matches(path) || isHit(posix.dirname(path)));
    return candidates.filter(isHit);
  });
  return exact.length > 0 ? exact : inAnyCase;
}

function warnOfTwin(files: Files, { path, place }: Located, warn: (problem: CatalyzeError) => void): void {
  const twin = spelledAsOnDisk(files.root.folder, path);
  if (twin === path) return;
  const remedy = "To replace that file, write its path in the same letter case.";
  warn(
    new CatalyzeError(`${quote(path)} is added beside ${quote(twin)}, and does not replace it.`, {
      place,
      remedy,
    }),
  );
}

export function rolesOf(
  files: Files,
  editions: readonly Edition[],
  warn: (problem: CatalyzeError) => void,
): Roles {
  const roles = new Map<string, Role>();
  const give = (file: string, role: Role) => outranks(role, roles.get(file)) && roles.set(file, role);

  for (const [layer, edition] of editions.entries()) {
    for (const module of modulesOf(edition)) {
      const common = { edition: edition.name, layer, module: module.path };
      const kind = module.cswrap === false ? "helper" : "offered";
      for (const { path, place } of [...partsOf(module, files), ...module.replace]) {
        for (const file of filesUnder(files, { path, place }))
          give(file, { ...common, kind, isNamed: file === path, place });
      }
      for (const located of module.replace) warnOfTwin(files, located, warn);
      const candidates = module.exclude.length > 0 ? filesUnder(files, module) : [];
      for (const pattern of module.exclude) {
        const hits = filesExcluded(candidates, module, pattern);
        for (const file of hits)
          give(file, { ...common, kind: "excluded", isNamed: true, place: pattern.place });
        if (hits.length > 0 || NOT_SOURCE.test(pattern.path)) continue;
        const remedy = "Write a name, or a path from the module's folder.";
        warn(
          new CatalyzeError(`${quote(pattern.path)} matches nothing in ${quote(module.path)}.`, {
            place: pattern.place,
            remedy,
          }),
        );
      }
    }
  }
  return roles;
}
