// A Cinema database of specification D: data.csv, with a row for each image.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { dataArray } from "../../data/array.ts";
import { History } from "../../io/csv/history.ts";
import { Sheet } from "../../io/csv/sheet.ts";
import { writeAtomically } from "../../io/output-file.ts";
import type { Context } from "../../pipeline/context.ts";
import { viewerPage } from "./page.ts";

export interface Angles {
  readonly phi: readonly number[];
  readonly theta: readonly number[];
}

/** Each pair of angles, with the path of its image within the database. The page works out the same paths. */
export function imagesOf(step: number, { phi, theta }: Angles, format: string) {
  return theta.flatMap((up) =>
    phi.map((around) => ({ orbit: [around, up] as const, file: `images/${step}_${around}_${up}.${format}` })),
  );
}

/** The time of each step in a data.csv. */
function timesIn(path: string): Map<number, number> {
  const rows = existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(1) : [];
  const pairs = rows.map((row) => row.split(",", 2).map(Number.parseFloat));
  return new Map(
    pairs.filter(([step, time]) => Number.isFinite(step + time)).map(([step, time]) => [step, time]),
  );
}

export class Database {
  readonly #history = new History();
  #times = new Map<number, number>();
  #lastStep = Infinity;

  constructor(private readonly folder: string) {}

  /** Lists this step's images, which must be written already, in place of any from this step on. */
  record(angles: Angles, format: string, context: Context): void {
    const { step, time } = context;
    const images = imagesOf(step, angles, format);
    const arrays = [
      dataArray(
        "phi",
        Float64Array.from(images, ({ orbit }) => orbit[0]),
      ),
      dataArray(
        "theta",
        Float64Array.from(images, ({ orbit }) => orbit[1]),
      ),
      dataArray(
        "FILE",
        images.map(({ file }) => file),
      ),
    ];
    const style = { fieldDelimiter: ",", useScientificNotation: false };
    const sheet = new Sheet(
      [{ count: images.length, arrays }],
      { TimeStep: step, Time: time },
      style,
      context,
    );
    const index = join(this.folder, "data.csv");
    this.#history.record(index, sheet, context);

    if (step <= this.#lastStep) this.#times = timesIn(index);
    this.#times.set(step, time);
    this.#lastStep = step;
    const page = viewerPage(basename(this.folder, ".cdb"), { ...angles, format, steps: [...this.#times] });
    writeAtomically(join(this.folder, "index.html"), (output) => output.write(page));
  }
}
