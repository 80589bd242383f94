// A Cinema database of specification D: data.csv, with a row for each image.

import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { type DataArray, dataArray } from "../../data/array.ts";
import { recordRows, rewindHistory } from "../../io/csv/history.ts";
import { markedFloat, Sheet } from "../../io/csv/sheet.ts";
import { writeAtomically } from "../../io/output-file.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Angles } from "../image/angles.ts";
import { type Contents, type PictureSet, viewerPage } from "./page.ts";

/** Each pair of angles, with the path of its image within the database. The page works out the same paths. */
export function imagesOf(step: number, { phi, theta }: Angles, format: string) {
  return theta.flatMap((up) =>
    phi.map((around) => ({ orbit: [around, up] as const, file: `images/${step}_${around}_${up}.${format}` })),
  );
}

/** A row of data.csv, as it is written or as a spreadsheet saves it again. */
const ROW = /^(-?\d+),([^,]+),([^,]+),([^,]+),"?images\/[^,]*\.(\w+)"?\r?$/gm;
const STYLE = { fieldDelimiter: ",", useScientificNotation: false, marksFloats: true };

/** Adds a step to what the page shows. Steps of the same angles and format share one set. */
function addStep({ steps, sets }: Contents, step: number, time: number, set: PictureSet): void {
  const text = JSON.stringify(set);
  const known = sets.findLastIndex((other) => JSON.stringify(other) === text);
  steps.push([step, time, known < 0 ? sets.push(set) - 1 : known]);
}

/** What a data.csv lists. */
function contentsOf(text: string): Contents {
  const byStep = new Map<number, { time: number; phi: Set<number>; theta: Set<number>; format: string }>();
  for (const [, step, time, phi, theta, format] of text.matchAll(ROW)) {
    const found = byStep.get(Number(step)) ?? {
      time: Number(time),
      phi: new Set(),
      theta: new Set(),
      format,
    };
    found.phi.add(Number(phi));
    found.theta.add(Number(theta));
    byStep.set(Number(step), found);
  }
  const contents: Contents = { steps: [], sets: [] };
  for (const [step, { time, phi, theta, format }] of byStep)
    addStep(contents, step, time, { phi: [...phi], theta: [...theta], format });
  return contents;
}

/** Specification D takes a column's type from its first row, so a database that has 0 for 0.0 is mended. */
function withMarkedFloats(text: string): string {
  return text.replace(/^(-?\d+),([^,]+),([^,]+),([^,]+),(?="?images\/)/gm, (_, step, time, phi, theta) =>
    [step, ...[time, phi, theta].map(markedFloat), ""].join(),
  );
}

/** Reads what the database lists, and keeps that for the steps to come. */
function open(folder: string, context: Context): Contents {
  const index = join(folder, "data.csv");
  const text = existsSync(index) ? readFileSync(index, "utf8") : "";
  const mended = withMarkedFloats(text);
  if (mended !== text) writeAtomically(index, (output) => output.write(mended));
  const contents = contentsOf(mended);
  context.run.shared.set(folder, contents);
  return contents;
}

function writePage(folder: string, contents: Contents): void {
  const page = viewerPage(basename(folder, ".cdb"), contents);
  writeAtomically(join(folder, "index.html"), (output) => output.write(page));
}

/** Drops the steps from this one on. On the first rank. */
export function rewindDatabase(folder: string, context: Context): void {
  const index = join(folder, "data.csv");
  if (!existsSync(index)) return;
  rewindHistory(index, STYLE.fieldDelimiter, context);
  const contents = open(folder, context);
  if (contents.steps.length > 0) writePage(folder, contents);
  else if (!existsSync(index)) rmSync(join(folder, "index.html"), { force: true });
}

/** Lists this step's images, which must be written already, in place of any from this step on. On the first rank. */
export function recordImages(folder: string, { phi, theta, format }: PictureSet, context: Context): void {
  const { step, time } = context;
  const images = imagesOf(step, { phi, theta }, format);
  const column = (name: string, of: (orbit: readonly number[]) => number): DataArray =>
    dataArray(
      name,
      Float64Array.from(images, ({ orbit }) => of(orbit)),
    );
  const files = dataArray(
    "FILE",
    images.map(({ file }) => file),
  );
  const arrays = [
    column("Time", () => time),
    column("phi", ([around]) => around),
    column("theta", ([, up]) => up),
    files,
  ];
  const sheet = new Sheet([{ count: images.length, arrays }], { TimeStep: step }, STYLE, context);
  recordRows(join(folder, "data.csv"), sheet, context);

  const known = context.run.shared.get(folder) as Contents | undefined;
  const goesOn = known && step > (known.steps.at(-1)?.[0] ?? Infinity);
  if (goesOn) addStep(known, step, time, { phi: [...new Set(phi)], theta: [...new Set(theta)], format });
  writePage(folder, goesOn ? known : open(folder, context));
}
