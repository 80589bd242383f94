// Measures what the runtimes of 16 ranks on one machine weigh while they are idle. Run `npm run build` first, then
// `node bench/weight.mjs [EDITION...]`. It needs CMake and MPI. CATALYZE_NODE names another Node.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildRuntime, inWorkshop, linkProgram } from "./workshop.mjs";

const RANKS = 16;
const MOST_MEGABYTES = 20;
const MOST_THREADS = 5;
const PIPELINE = {
  nodes: {
    iso: { type: "Contour", input: "input", contourBy: "u", isosurfaces: [30.5] },
    save: { type: "XMLWriter", input: "iso", fileName: "results/iso_%t" },
  },
};

/** @type {(kibibytes: string) => number} */
const inMegabytes = (kibibytes) => Number(((1024 * Number(kibibytes)) / 1e6).toFixed(1));

inWorkshop((workshop) => {
  buildRuntime(workshop, "base", "essentials", "native", ...process.argv.slice(2));
  linkProgram(workshop, "bench/weight.c", "weight");
  writeFileSync(join(workshop.folder, "pipeline.json"), JSON.stringify(PIPELINE));
  const lines = workshop.run("mpirun", "-np", String(RANKS), "./weight").trim().split("\n");
  const rows = lines.map((line) => {
    const [, share, resident, addresses, threads] = line.split(" ");
    return {
      "Proportional set, MB": inMegabytes(share),
      "Resident, MB": inMegabytes(resident),
      "Addresses, MB": inMegabytes(addresses),
      Threads: Number(threads),
    };
  });
  console.table({ "Before the first step": rows[0], "After ten steps": rows[1] });
  const isLight = rows.every(
    (row) => row["Proportional set, MB"] < MOST_MEGABYTES && row.Threads <= MOST_THREADS,
  );
  if (!isLight) process.exitCode = 1;
});
