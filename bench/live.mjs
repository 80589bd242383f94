// Measures what Live costs a 1 ms step while nobody is connected. Run `npm run build` first, then `node bench/live.mjs`.
// It needs CMake and MPI. Each figure is the time inside catalyze's calls over the time of the work, in the same run.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildRuntime, inWorkshop, linkProgram, root } from "./workshop.mjs";

const LIMIT = 0.01;
const RARE = { nodes: { save: { type: "XMLWriter", input: "input", fileName: "%t", startStep: 1e9 } } };

/** @type {(share: number) => string} */
const percent = (share) => `${(100 * share).toFixed(3)}%`;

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
        Number(run("env", `CATALYZE_LIVE=${live}`, "mpirun", "-np", String(ranks), ...words)),
      );
      rows[`${language}, ${ranks} rank${ranks > 1 ? "s" : ""}`] = {
        "Live off": percent(off),
        "Live on": percent(on),
      };
      if (!(on < LIMIT)) process.exitCode = 1;
    }
  }
  console.table(rows);
  const worker = run("env", "CATALYZE_LIVE=nobody.json", ...programs.JavaScript, "sleep");
  console.log(`The thread that looks for a server takes ${percent(Number(worker))} of a core.`);
});
