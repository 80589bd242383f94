// Keeps the `.pvd` that lists a writer's files by time.

import { fileProblem } from "../../diagnostics/system.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { Context } from "../../pipeline/context.ts";
import { isOfStep, outputPath, PLACEHOLDER } from "../../pipeline/file-name.ts";
import { builtIn } from "../../platform/built-in.ts";
import { dirname, relative } from "../../platform/path.ts";
import { writeAt, writeAtomically } from "../output-file.ts";
import { openTag } from "./markup.ts";

const fs = builtIn("fs");

const HEAD = '<VTKFile type="Collection" version="1.0">\n<Collection>\n';
const TAIL = "</Collection>\n</VTKFile>\n";
const ENTRY = /<DataSet timestep="(.*?)" step="(.*?)".*\/>/g;

/** The last entry that this run made, and the file's size after it. It goes by the path, since a script may make its writer anew in each step. */
interface History {
  step: number;
  time: number;
  size: number;
}

/** `runs/iso_%t` has the series `runs/iso.pvd`, and so has `runs/%t/iso`. Without `%t` there is none. */
export function seriesPattern(pattern: string): string | undefined {
  // A zero, which no name holds, marks the place of each step.
  const marked = pattern.replace(PLACEHOLDER, (found) => (isOfStep(found) ? "\0" : found));
  const firstStep = marked.indexOf("\0");
  if (firstStep < 0) return undefined;
  onlyFor("series of files");
  const folder = marked.slice(0, marked.lastIndexOf("/", firstStep) + 1);
  // Each step goes with the separator before it, and one that opens the name with the separator after it.
  const name = marked.slice(folder.length).replace(/^\0\W?_?|[-_. ]?\0/g, "");
  return `${folder}${name.replaceAll("/", "_") || "series"}.pvd`;
}

/**
 * Spaces go first: they leave the file valid, and if the disk is full, it is they that fail.
 * Then one write replaces the closing tags. So a step costs the same however long the series is.
 */
function appendEntry(path: string, size: number, entry: string): void {
  const descriptor = fs.openSync(path, "r+");
  try {
    writeAt(descriptor, Buffer.from(entry).fill(" "), size);
    writeAt(descriptor, entry + TAIL, size - TAIL.length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The entries that stay when a run is new, or has gone back. ParaView would show two steps of one time together. */
function entriesBefore(text: string, step: number, time?: number): string {
  let kept = "";
  for (const [line, oldTime, oldStep] of text.matchAll(ENTRY)) {
    if (Number(oldStep) < step && Number(oldTime) !== time) kept += `${line}\n`;
  }
  return kept;
}

/** Drops the entries from this step on, and one that a kill has cut short. A series without any is no file. */
export function rewindSeries(pattern: string, context: Context): void {
  const series = seriesPattern(pattern);
  if (!series || context.rank > 0) return;
  onlyFor("series of files");
  const path = outputPath(series, context);
  if (!fs.existsSync(path)) return;
  const text = fs.readFileSync(path, "utf8");
  const kept = entriesBefore(text, context.step);
  if (text === HEAD + kept + TAIL || !entriesBefore(text, Infinity)) return;
  if (kept) writeAtomically(path, (output) => output.write(HEAD + kept + TAIL));
  else fs.rmSync(path);
}

/** Lists this step's file, once that is whole. `pattern` is the writer's file name without an extension. */
export function recordStep(pattern: string, file: string, context: Context): void {
  const series = seriesPattern(pattern);
  if (!series) return;
  onlyFor("series of files");
  const { step, time } = context;
  const path = outputPath(series, context);
  const entry = `${openTag("DataSet", { timestep: time, step, file: relative(dirname(path), file) })}/>\n`;
  const { shared } = context.run;
  const last = (shared.get(path) as History | undefined) ?? { step, time, size: 0 };
  if (step > last.step && time === last.time) {
    context.warn(
      `Steps ${last.step} and ${step} both have the time ${time}, and a .pvd keeps one step per time: the later.`,
      "Give each step a time of its own.",
    );
  }
  try {
    const exists = fs.existsSync(path);
    const movesOn = step > last.step && time !== last.time;
    if (exists && movesOn && fs.statSync(path).size === last.size) {
      appendEntry(path, last.size, entry);
    } else {
      const kept = exists ? entriesBefore(fs.readFileSync(path, "utf8"), step, time) : "";
      writeAtomically(path, (output) => output.write(HEAD + kept + entry + TAIL));
    }
    shared.set(path, { step, time, size: fs.statSync(path).size });
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
