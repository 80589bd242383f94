// Keeps the `.pvd` that lists a writer's files by time.
import { closeSync, existsSync, openSync, readFileSync, statSync } from "node:fs";
import { dirname, relative } from "node:path";
import { fileProblem } from "../../diagnostics/system.ts";
import type { Context } from "../../pipeline/context.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { writeAt, writeAtomically } from "../output-file.ts";
import { openTag } from "./markup.ts";

const HEAD = '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n';
const TAIL = "</Collection>\n</VTKFile>\n";
const ENTRY = /<DataSet timestep="([^"]*)" step="([^"]*)" file="[^"\n]*"\/>/g;

/** How this run left the file. */
interface History {
  size?: number;
  step?: number;
  time?: number;
}

/** `runs/iso_%t` has the series `runs/iso.pvd`, and so has `runs/%t/iso`. Without `%t` there is none. */
function seriesPattern(pattern: string): string | undefined {
  const [before, ...after] = pattern.replaceAll("%%", "\0").split(/%\d*t/);
  if (after.length === 0) return undefined;
  const folder = before.replace(/[^/]*$/, "");
  const rest = [before.slice(folder.length), ...after].join("%");
  const name = rest.replace(/[-_. ]?%/g, "").replaceAll("/", "_");
  return `${folder}${name.replace(/^[-_. ]+/, "") || "series"}.pvd`.replaceAll("\0", "%%");
}

/**
 * Spaces go first: they leave the file valid, and if the disk is full, it is they that fail.
 * Then one write replaces the closing tags. So a step costs the same however long the series is.
 */
function appendEntry(path: string, size: number, entry: string): number {
  const descriptor = openSync(path, "r+");
  try {
    writeAt(descriptor, " ".repeat(Buffer.byteLength(entry)), size);
    return writeAt(descriptor, entry + TAIL, size - TAIL.length);
  } finally {
    closeSync(descriptor);
  }
}

/** Keeps the entries of earlier steps. ParaView would show two steps of one time together, so the later stays. */
function rewrite(path: string, entry: string, { step, time }: Context): number {
  const entries = existsSync(path) ? [...readFileSync(path, "utf8").matchAll(ENTRY)] : [];
  const kept = entries.filter((old) => Number(old[2]) < step && Number(old[1]) !== time);
  const text = HEAD + kept.map(([line]) => `${line}\n`).join("") + entry + TAIL;
  writeAtomically(path, (output) => output.write(text));
  return Buffer.byteLength(text);
}

/** Lists this step's file, once that is whole. `pattern` is the writer's file name without an extension. */
export function recordStep(pattern: string, file: string, context: Context): void {
  const series = seriesPattern(pattern);
  if (!series) return;
  const { step, time } = context;
  const path = outputPath(series, context);
  const entry = `${openTag("DataSet", { timestep: time, step, file: relative(dirname(path), file) })}/>\n`;
  const history = context.state((): History => ({}));
  const { size = -1, step: lastStep = step, time: lastTime } = history;
  if (step > lastStep && time === lastTime) {
    context.warn("The time stands still, so the .pvd keeps only the last step.", "Give each step its time.");
  }
  try {
    const continues =
      step > lastStep && time !== lastTime && existsSync(path) && statSync(path).size === size;
    Object.assign(history, {
      step,
      time,
      size: continues ? appendEntry(path, size, entry) : rewrite(path, entry, context),
    });
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
