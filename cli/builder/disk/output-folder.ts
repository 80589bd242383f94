import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../core/diagnostics/system.ts";
import { makeFolder } from "../../../core/io/output-file.ts";
import { contains, realPath } from "./paths.ts";

/** Marks a folder as ours to replace, and lists what we put at its top. */
export const MARKER = ".catalyze";
const MARKER_TITLE = "# Written by catalyze. The next build replaces these:";

/** The names that the build in `folder` wrote, or nothing if no build made that folder. */
function namesWritten(folder: string): Set<string> | undefined {
  const marker = join(folder, MARKER);
  if (!lstatSync(marker, { throwIfNoEntry: false })?.isFile()) return undefined;
  const [title, ...names] = readFileSync(marker, "utf8").split(/\r?\n/);
  return title === MARKER_TITLE ? new Set([MARKER, ...names]) : undefined;
}

function objection(folder: string, inputs: readonly string[]): string | undefined {
  if (contains(folder, realPath("."))) return "it is the current folder, or holds it";
  const input = inputs.find((path) => contains(folder, realPath(path)));
  if (input !== undefined) return `it is or holds ${quote(input)}, which this build reads`;
  const status = lstatSync(folder, { throwIfNoEntry: false });
  if (!status) return undefined;
  if (!status.isDirectory()) return "it is not a folder";
  if (existsSync(join(folder, ".git"))) return "it is a git checkout";
  if (readdirSync(folder).length > 0 && !namesWritten(folder))
    return "it holds files, and catalyze did not make it";
  return undefined;
}

/** Refuses an output folder whose replacement would lose something. `inputs` are the paths that the build reads. */
function checkOutputFolder(out: string, inputs: readonly string[]): void {
  let reason: string | undefined;
  try {
    reason = objection(realPath(out), inputs);
  } catch (error) {
    throw fileProblem(error, "write", out);
  }
  if (!reason) return;
  throw new CatalyzeError(`Will not write to ${quote(out)}: ${reason}.`, {
    remedy: "Nothing was changed. Give -o a new or empty folder, or that of an earlier build.",
  });
}

/** Deletes a replaced output, after moving what its user had added to the folder that succeeds it. */
function retire(old: string, successor: string): void {
  const written = namesWritten(old);
  for (const name of readdirSync(old).filter((name) => name !== MARKER)) {
    if (written?.has(name)) rmSync(join(old, name), { recursive: true });
    else renameSync(join(old, name), freeName(join(successor, name)));
  }
  rmSync(old, { recursive: true });
}

function freeName(path: string): string {
  return lstatSync(path, { throwIfNoEntry: false }) ? freeName(`${path}.old`) : path;
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Finishes for builds that were killed: drops what they staged, and puts back what they had moved aside. */
function recover(folder: string, prefix: string): void {
  for (const name of readdirSync(dirname(folder)).filter((name) => name.startsWith(prefix))) {
    const [, processId, role] = /^(\d+)-(new|old)$/.exec(name.slice(prefix.length)) ?? [];
    if (!role || (Number(processId) !== process.pid && isRunning(Number(processId)))) continue;
    const leftover = join(dirname(folder), name);
    if (role === "new") rmSync(leftover, { recursive: true, force: true });
    else if (existsSync(folder)) retire(leftover, folder);
    else renameSync(leftover, folder);
  }
}

function swap(staging: string, folder: string, aside: string): void {
  const replacing = existsSync(folder);
  if (replacing) renameSync(folder, aside);
  try {
    renameSync(staging, folder);
  } catch (error) {
    if (replacing) renameSync(aside, folder);
    throw error;
  }
  if (replacing) retire(aside, folder);
}

/**
 * Lets `fill` write into a fresh folder beside `out`, which then takes the place of `out`.
 * Until `fill` has succeeded the previous output is untouched.
 */
export async function writeOutputFolder<Result>(
  out: string,
  inputs: readonly string[],
  fill: (staging: string) => Result | Promise<Result>,
): Promise<Result> {
  checkOutputFolder(out, inputs);
  const folder = realPath(out);
  const prefix = `.${basename(folder)}${MARKER}-`;
  const [staging, aside] = ["new", "old"].map((role) =>
    join(dirname(folder), `${prefix}${process.pid}-${role}`),
  );
  try {
    makeFolder(dirname(folder));
    recover(folder, prefix);
    mkdirSync(staging);
    // Marked from the start, so that a tree that holds its own output never selects from it.
    writeFileSync(join(staging, MARKER), MARKER_TITLE);
    const result = await fill(staging);
    const names = readdirSync(staging).filter((name) => name !== MARKER);
    writeFileSync(join(staging, MARKER), [MARKER_TITLE, ...names.sort(), ""].join("\n"));
    swap(staging, folder, aside);
    return result;
  } catch (error) {
    const { syscall, path = staging } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const ours = path.startsWith(staging) || contains(path, folder);
    throw ours ? fileProblem(error, "write", out) : fileProblem(error, "read", path);
  } finally {
    if (existsSync(staging)) rmSync(staging, { recursive: true, force: true });
  }
}
