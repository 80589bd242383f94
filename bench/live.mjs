// Measures what Live costs a 1 ms step while nobody is connected. Run `npm run build` first, then `node bench/live.mjs`.
// It needs CMake and MPI. Each figure is the time inside catalyze's calls over the rest of the same steps.
// Waking the runtime of a C program waits for a core, so measure on a machine that has one free.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildRuntime, inWorkshop, linkProgram, root } from "./workshop.mjs";

const LIMIT = 0.01;
const RARE = { nodes: { save: { type: "XMLWriter", input: "input", fileName: "%t", startStep: 1e9 } } };

/** @type {(share: number) => string} */
const percent = (share) => `${(100 * share).toFixed(3)}%`;

/**
 * Of the rounds that a simulation printed. The first is left out, since the runtime warms up in it.
 * @type {(output: string) => number}
 */
function medianOf(output) {
  const shares = output.trim().split(/\s+/).slice(1).map(Number);
  return shares.sort((a, b) => a - b)[shares.length >> 1];
}

inWorkshop((workshop) => {
  const { folder, run } = workshop;
  buildRuntime(workshop, "base", "essentials", "mpi", "native", "live");
  linkProgram(workshop, "bench/live/steps.c", "steps");
  copyFileSync(join(root, "bench/live/steps.mjs"), join(folder, "out/steps.mjs"));
  writeFileSync(join(folder, "rare.json"), JSON.stringify(RARE));

  const programs = { JavaScript: [process.execPath, "out/steps.mjs"], C: ["./steps"] };
  /** @type {Record<string, object>} */
  const rows = {};
  for (const [language, words] of Object.entries(programs)) {
    for (const ranks of [1, 2]) {
      const [off, on] = ["0", "nobody.json"].map((live) =>
        medianOf(run("env", `CATALYZE_LIVE=${live}`, "mpirun", "-np", String(ranks), ...words)),
      );
      rows[`${language} on ${ranks}`] = { "Live off": percent(off), "Live on": percent(on) };
      if (!(on < LIMIT)) process.exitCode = 1;
    }
  }
  console.table(rows);
  const worker = run("env", "CATALYZE_LIVE=nobody.json", ...programs.JavaScript, "sleep");
  console.log(`The thread that looks for a server takes ${percent(Number(worker))} of a core.`);
});
