// Measures the time that a solver loses to Contour and XMLWriter, with and without background writing. It needs two idle cores.
// Exits with 1 unless background writing saves two thirds of what writing costs.
import { readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildRuntime, inWorkshop, root } from "./workshop.mjs";

const ROUNDS = 3;
const MOST_LEFT = 1 / 3;
const COLUMNS = /** @type {const} */ (["filter", "writer", "lost"]);
/** @typedef {{ filter: number, writer: number, lost: number }} Figures */

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

if (availableParallelism() < 2) {
  console.error("Writing in the background needs a spare core, and this process may use only one.");
  process.exit(2);
}

inWorkshop((workshop) => {
  const { folder, run } = workshop;
  buildRuntime(workshop, "base", "custom", "fast");
  const runtime = pathToFileURL(join(folder, "out/index.mjs")).href;
  const modes = { step: "Writing in the step", background: "Writing in the background" };
  const rounds = Array.from({ length: ROUNDS }, () =>
    Object.keys(modes).map((mode) => {
      rmSync(join(folder, mode), { recursive: true, force: true });
      const printed = run(process.execPath, join(root, "bench/background/solver.mjs"), runtime, mode);
      return /** @type {Figures} */ (JSON.parse(printed));
    }),
  );
  console.log("| Milliseconds a step | Contour | XMLWriter | Lost in all |\n|---|---|---|---|");
  const [inStep, inBackground] = Object.values(modes).map((label, at) => {
    const times = COLUMNS.map((column) => median(rounds.map((round) => round[at][column])));
    console.log(`| ${label} | ${times.map((time) => time.toFixed(1)).join(" | ")} |`);
    return times[COLUMNS.indexOf("writer")];
  });
  const [expected, written] = ["step", "background"].map((mode) =>
    Buffer.concat(["iso.pvd", "iso_1.vtp"].map((name) => readFileSync(join(folder, mode, name)))),
  );
  if (!written.equals(expected)) throw new Error("The files that were written in the background differ.");
  if (!(inBackground < MOST_LEFT * inStep)) process.exitCode = 1;
});
