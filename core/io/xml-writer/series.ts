// Keeps the `.pvd` that lists a writer's files by time.
import { dirname, relative } from "node:path";
import { fileProblem } from "../../diagnostics/system.ts";
import type { Context } from "../../pipeline/context.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { builtIn } from "../../platform/built-in.ts";
import { writeAt, writeAtomically } from "../output-file.ts";
import { openTag } from "./markup.ts";

const { closeSync, existsSync, openSync, readFileSync, statSync } = builtIn("fs");

const HEAD = '<VTKFile type="Collection" version="1.0">\n<Collection>\n';
const TAIL = "</Collection>\n</VTKFile>\n";
const ENTRY = /<DataSet timestep="(.*?)" step="(.*?)".*\/>/g;

/** The last entry that this run made, and the file's size after it. */
type History = [step: number, time: number, size: number];

/** `runs/iso_%t` has the series `runs/iso.pvd`, and so has `runs/%t/iso`. Without `%t` there is none. */
export function seriesPattern(pattern: string): string | undefined {
  // A zero, which no name holds, marks the place of each step.
  const marked = pattern.replace(/%%|%\d*t/g, (found) => (found === "%%" ? found : "\0"));
  const [, folder, name] = /^([^\0]*\/|)(.*\0.*)/.exec(marked) ?? [];
  return name && `${folder}${name.replace(/^\0\W?_?|[-_. ]?\0/g, "").replaceAll("/", "_") || "series"}.pvd`;
}

/**
 * Spaces go first: they leave the file valid, and if the disk is full, it is they that fail.
 * Then one write replaces the closing tags. So a step costs the same however long the series is.
 */
function appendEntry(path: string, size: number, entry: string): void {
  const descriptor = openSync(path, "r+");
  try {
    writeAt(descriptor, Buffer.from(entry).fill(" "), size);
    writeAt(descriptor, entry + TAIL, size - TAIL.length);
  } finally {
    closeSync(descriptor);
  }
}

/** Lists this step's file, once that is whole. `pattern` is the writer's file name without an extension. */
export function recordStep(pattern: string, file: string, context: Context): void {
  const series = seriesPattern(pattern);
  if (!series) return;
  const { step, time } = context;
  const path = outputPath(series, context);
  const entry = `${openTag("DataSet", { timestep: time, step, file: relative(dirname(path), file) })}/>\n`;
  const history = context.state((): History => [step, time, 0]);
  const [lastStep, lastTime, size] = history;
  if (step > lastStep && time === lastTime) {
    context.warn("A .pvd keeps one step per time.", "Advance the time.");
  }
  try {
    const exists = existsSync(path);
    if (exists && step > lastStep && time !== lastTime && statSync(path).size === size) {
      appendEntry(path, size, entry);
    } else {
      // This run is new, or has gone back. ParaView would show two steps of one time together, so the later stays.
      const kept = (exists ? [...readFileSync(path, "utf8").matchAll(ENTRY)] : [])
        .filter((old) => Number(old[2]) < step && Number(old[1]) !== time)
        .map(([line]) => `${line}\n`);
      writeAtomically(path, (output) => output.write(HEAD + kept.join("") + entry + TAIL));
    }
    history.splice(0, 3, step, time, statSync(path).size);
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
