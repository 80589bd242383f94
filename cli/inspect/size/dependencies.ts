// Gives a copy of a commit the packages that this commit asked for.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { quote } from "../../../core/diagnostics/problem.ts";
import { contains, realPath } from "../../builder/disk/paths.ts";
import { packageIn } from "../../builder/tree/root.ts";
import type { Commit } from "./commit.ts";
import { attempt, outputOf } from "./programs.ts";

const NPM_FLAGS = "--include=dev --prefer-offline --no-audit --no-fund";
const INSTALLERS = {
  "package-lock.json": `npm ci ${NPM_FLAGS}`,
  "npm-shrinkwrap.json": `npm ci ${NPM_FLAGS}`,
  "pnpm-lock.yaml": "pnpm install --frozen-lockfile",
  "yarn.lock": "yarn install --frozen-lockfile",
};
const DEPENDENCY_KEYS = ["dependencies", "devDependencies", "optionalDependencies", "workspaces"];

export function runIn(folder: string, command: string, { ref }: Commit): void {
  console.error(`Preparing ${ref}: ${command}`);
  outputOf(
    attempt(command, [], { cwd: folder, shell: true }),
    `${quote(command)} failed on the files of ${quote(ref)}.`,
    'To install its dependencies in another way, give the command under "install" in the list of builds.',
  );
}

function textOf(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

function packagesIn(modules: string): string[] {
  return readdirSync(modules)
    .filter((name) => !name.startsWith("."))
    .flatMap((name) =>
      name.startsWith("@") ? readdirSync(join(modules, name)).map((inner) => join(name, inner)) : name,
    )
    .map((name) => join(modules, name));
}

/** Whether the work tree's packages are those of the copy too. Any that come from the repository itself may have changed. */
function isShared(copy: string, live: string, top: string): boolean {
  const modules = join(live, "node_modules");
  const isSame = (name: string) => textOf(join(copy, name)) === textOf(join(live, name));
  if (!existsSync(modules) || !["package.json", ...Object.keys(INSTALLERS)].every(isSame)) return false;
  // Such a script may patch the packages, as patch-package does.
  if (/"postinstall"|"(file|link):(?!\.\.\/|\/)/.test(textOf(join(live, "package.json")))) return false;
  return packagesIn(modules)
    .map(realPath)
    .every((path) => contains(realPath(modules), path) || !contains(top, path));
}

/** Installs in each of `folders` that has a package with dependencies, from the top down. They lie in `copy`. */
export function installDependencies(commit: Commit, copy: string, folders: readonly string[]): void {
  let isInWorkspace = false;
  for (const folder of [...new Set(folders)].sort()) {
    const json = packageIn(folder)?.json ?? {};
    if (
      existsSync(join(folder, "node_modules")) ||
      !DEPENDENCY_KEYS.some((key) => Object.keys(json[key] ?? {}).length > 0)
    )
      continue;
    const locked = Object.entries(INSTALLERS).find(([name]) => existsSync(join(folder, name)))?.[1];
    if (!locked && isInWorkspace) continue;
    const isWorkspace = json.workspaces !== undefined || existsSync(join(folder, "pnpm-workspace.yaml"));
    const live = join(commit.top, relative(copy, folder));
    if (!isWorkspace && isShared(folder, live, commit.top))
      symlinkSync(join(live, "node_modules"), join(folder, "node_modules"), "junction");
    else runIn(folder, locked ?? `npm install ${NPM_FLAGS}`, commit);
    isInWorkspace ||= isWorkspace;
  }
}
