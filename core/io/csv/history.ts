// One CSV file that grows by each step's rows. Its first column is the step, by which a restart finds its place.
import {
  closeSync,
  existsSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname } from "node:path";
import { quote } from "../../diagnostics/problem.ts";
import { fileProblem } from "../../diagnostics/system.ts";
import type { Context, Run } from "../../pipeline/context.ts";
import { streamInto, writeAtomically } from "../output-file.ts";
import { findKept, type Kept, unfinishedMark } from "./kept-rows.ts";
import type { Sheet } from "./sheet.ts";

/** A script may give each step's file a name of its own. One that is forgotten is read again. */
const MOST_KNOWN = 1000;

/** How this run left each file, so that a step costs the same however long the history is. */
function knownFiles({ shared }: Run): Map<string, Kept> {
  const known = (shared.get("CSV histories") as Map<string, Kept> | undefined) ?? new Map();
  shared.set("CSV histories", known);
  if (known.size > MOST_KNOWN) known.clear();
  return known;
}

/** Cuts the file to what is kept and adds the rows. If that fails or is killed, no part of them stays. */
function append(path: string, { header, size }: Kept, sheet: Sheet): number {
  const descriptor = openSync(path, "r+");
  try {
    ftruncateSync(descriptor, size);
    // A single row that was cut short shows by its missing line break.
    if (sheet.rowCount > 1) writeFileSync(unfinishedMark(path), `${size}\n`);
    return streamInto(descriptor, (output) => sheet.writeRows(output, header), size);
  } catch (error) {
    ftruncateSync(descriptor, size);
    throw error;
  } finally {
    closeSync(descriptor);
    rmSync(unfinishedMark(path), { force: true });
  }
}

/** The earlier files of a history, which had other columns, and the name for the next such file. */
function copiesOf(path: string): [copies: string[], next: string] {
  const copies: string[] = [];
  for (;;) {
    const next = path.replace(/\.\w+$/, `.${copies.length + 1}$&`);
    if (!existsSync(next)) return [copies, next];
    copies.push(next);
  }
}

function setAside(file: string, path: string, context: Context): void {
  const [, next] = copiesOf(path);
  renameSync(file, next);
  context.warn(`${quote(basename(path))} had other columns, so it is now ${quote(basename(next))}.`);
}

/** Where a history of which nothing stays waits, until this run's columns show whether it is to be set aside. */
const shelfOf = (path: string): string => `${dirname(path)}/.${basename(path)}.abandoned`;

/** Where the abandoned run set a file aside from `step` on, makes that the history again. Says whether it did. */
function undoSettingAside(path: string, step: number, firstStep: number, delimiter: string): boolean {
  const [copies] = copiesOf(path);
  let next = firstStep;
  for (let at = copies.length - 1; at >= 0; at--) {
    const { lastStep = Infinity } = findKept(copies[at], Infinity, delimiter) ?? {};
    if (lastStep >= next) return false;
    const { hasRows, nextStep = next } = findKept(copies[at], step, delimiter) as Kept;
    if (hasRows) {
      for (const copy of copies.slice(at).reverse()) renameSync(copy, path);
      return true;
    }
    next = nextStep;
  }
  return false;
}

/** Drops the rows from this step on, and those of a step that a kill has cut short. On the first rank. */
export function rewindHistory(path: string, delimiter: string, context: Context): void {
  knownFiles(context.run).delete(path);
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    const kept = found?.isFile() && findKept(path, context.step, delimiter);
    if (!found || !kept) return;
    if (kept.size < found.size && kept.hasRows) truncateSync(path, kept.size);
    if (!kept.hasRows && kept.nextStep !== undefined) {
      if (undoSettingAside(path, context.step, kept.nextStep, delimiter)) {
        rmSync(unfinishedMark(path), { force: true });
        rewindHistory(path, delimiter, context);
      } else renameSync(path, shelfOf(path));
    }
    rmSync(unfinishedMark(path), { force: true });
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}

/** What stays of a file in this step. It is read only if it is not as this run left it the `last` time. */
function keptOf(
  path: string,
  delimiter: string,
  last: Kept | undefined,
  { step }: Context,
): Kept | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  const continues = last?.lastStep !== undefined && step > last.lastStep && found?.size === last.size;
  return continues ? last : found && findKept(path, step, delimiter);
}

/** The step up to which a file has its rows. On the first rank. */
export function lastStepIn(path: string, delimiter: string, context: Context): number {
  try {
    return keptOf(path, delimiter, knownFiles(context.run).get(path), context)?.lastStep ?? -Infinity;
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}

function write(path: string, sheet: Sheet, last: Kept | undefined, context: Context): Kept | undefined {
  const kept = keptOf(path, sheet.delimiter, last, context);
  // Empty data may lack its arrays, so it has no say in the columns.
  if (sheet.rowCount === 0) return kept && { ...kept, size: append(path, kept, sheet) };
  if (kept?.hasRows) {
    const columns = new Set(kept.header);
    if (sheet.header.every((field) => columns.has(field)))
      return { ...kept, size: append(path, kept, sheet) };
  }
  for (const file of [shelfOf(path), path]) {
    if (!statSync(file, { throwIfNoEntry: false })?.size) continue;
    const { header } = (file === path ? kept : findKept(file, -Infinity, sheet.delimiter)) ?? {};
    if (header?.join() !== sheet.header.join()) setAside(file, path, context);
  }
  for (const file of [shelfOf(path), unfinishedMark(path)]) rmSync(file, { force: true });
  writeAtomically(path, (output) => sheet.write(output));
  return { header: sheet.header, size: statSync(path).size, hasRows: true };
}

/** Adds this step's rows, in place of any from this step on. On the first rank. */
export function recordRows(path: string, sheet: Sheet, context: Context): void {
  const known = knownFiles(context.run);
  const last = known.get(path);
  known.delete(path);
  try {
    const kept = write(path, sheet, last, context);
    if (kept) known.set(path, { ...kept, lastStep: context.step });
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
