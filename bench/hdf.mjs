// Measures whether a step of HDFWriter slows as its file grows, and what a large step costs beside a plain write of its
// bytes. Exits with 1 if a step after 20,000 takes a quarter more processor time than one after 1,000.
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inWorkshop, root } from "./workshop.mjs";

/** @type {typeof import("catalyze")} */
const { HDFWriter, Processor, image, polyData } = await import(
  pathToFileURL(join(root, "dist/index.mjs")).href
);

const MOST_SLOWING = 1.25;
const [EARLY, LATE, BATCH, TURNS] = [1000, 20_000, 40, 15];
const SIDE = 256;

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(work: () => void) => number} */
function processorTime(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/**
 * Starts a run, and returns the function that adds steps to it.
 * @type {(outputDirectory: string, fileName: string, grid: import("catalyze").DataObject, compressionLevel?: number) => (steps: number) => void}
 */
function startRun(outputDirectory, fileName, grid, compressionLevel = 0) {
  const processor = new Processor({ strict: true, outputDirectory });
  processor.addPipeline(HDFWriter("input", { fileName, compressionLevel }));
  let step = 0;
  return (steps) => {
    for (const end = step + steps; step < end; step++) processor.process({ step, time: step }, () => grid);
  };
}

inWorkshop(({ folder }) => {
  const points = Float32Array.from({ length: 900 }, (_, at) => Math.sin(at));
  const polys = { connectivity: Int32Array.from({ length: 300 }, (_, id) => id), size: 3 };
  const surface = polyData({ points, polys, pointData: { velocity: { values: points, components: 3 } } });
  // The two files take turns, so that they meet the same machine.
  const runs = [EARLY, LATE].map((steps) => {
    const advance = startRun(folder, `after_${steps}`, surface);
    advance(steps);
    return advance;
  });
  const turns = Array.from({ length: TURNS }, () =>
    runs.map((advance) => processorTime(() => advance(BATCH)) / BATCH),
  );
  const [early, late] = [0, 1].map((run) => median(turns.map((turn) => turn[run])));
  const bytes =
    statSync(join(folder, `after_${LATE}.vtkhdf`)).size / (LATE + TURNS * BATCH) - points.byteLength;
  console.log(
    `A small step takes ${early.toFixed(2)} ms after ${EARLY} steps, and ${late.toFixed(2)} ms after ${LATE}.`,
  );
  console.log(`Besides its values, it adds ${bytes.toFixed(0)} bytes to the file.\n`);
  if (!(late < MOST_SLOWING * early)) process.exitCode = 1;

  const field = new Float32Array(SIDE ** 3).map(
    (_, at) => Math.sin(0.05 * (at % SIDE)) * Math.cos(1e-4 * at),
  );
  const grid = image({ dimensions: [SIDE, SIDE, SIDE], pointData: { field } });
  /** @type {Record<string, (name: string) => void>} */
  const rivals = {
    "A plain write": (name) => writeFileSync(join(folder, name), field),
    HDFWriter: (name) => startRun(folder, name, grid)(1),
    "HDFWriter, compressionLevel 1": (name) => startRun(folder, name, grid, 1)(1),
  };
  console.log(`| ${SIDE}^3 Float32 | Processor time, ms | MB |\n|---|---|---|`);
  for (const [label, write] of Object.entries(rivals)) {
    const file = join(folder, "large.vtkhdf");
    const times = [0, 1, 2].map(() => {
      rmSync(file, { force: true });
      return processorTime(() => write("large.vtkhdf"));
    });
    console.log(`| ${label} | ${median(times).toFixed(0)} | ${(statSync(file).size / 1e6).toFixed(1)} |`);
  }
});
