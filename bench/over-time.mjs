// Measures what a sample of TemporalStatistics costs beside a plain copy of its field, and whether a step of the filters
// that remember slows down over a long run. Exits with 1 if a sample takes more than 4 copies with the edition `fast`, or
// a late step takes a quarter longer than an early one. Rivals take turns, so that they meet the same machine.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./workshop.mjs";

/** @typedef {typeof import("catalyze")} Runtime */

const MOST_COPIES = 4;
const MOST_SLOWING = 1.25;
const SIDE = 256;
const [WARM_UP, TURNS] = [8, 15];
const [EARLY, LATE, BATCH] = [1000, 20_000, 40];

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(work: () => void) => number} */
function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** @type {(runtime: Runtime, Type: Float32ArrayConstructor | Float64ArrayConstructor, threads: number, isShared: boolean, outputDirectory: string) => number[]} */
function sampleAndCopy(
  { Processor, TemporalStatistics, XMLWriter, image, sharedArray, releaseSharedArray },
  Type,
  threads,
  isShared,
  outputDirectory,
) {
  const length = SIDE ** 3;
  const phases = [0, 1, 2].map((phase) => new Type(length).map((_, at) => Math.sin(0.01 * at + 2 * phase)));
  const field = isShared
    ? sharedArray(/** @type {Float64ArrayConstructor} */ (Type), length)
    : new Type(length);
  const grid = image({ dimensions: [SIDE, SIDE, SIDE], pointData: { field } });
  const processor = new Processor({ strict: true, threads, outputDirectory });
  processor.addPipeline(XMLWriter(TemporalStatistics("input"), { fileName: "never", startStep: 1e9 }));
  /** @type {[number[], number[]]} */
  const [samples, copies] = [[], []];
  for (let step = 0; step < WARM_UP + TURNS; step++) {
    // The copy is into memory that is in use already, so it meets no page fault.
    copies.push(timed(() => field.set(phases[step % phases.length])));
    samples.push(timed(() => processor.process({ step }, () => grid)));
  }
  if (isShared) releaseSharedArray(field);
  return [median(samples.slice(WARM_UP)), median(copies.slice(WARM_UP))];
}

const SEEDS = { input: "input", seedSource: "seeds" };
const RARELY = { type: "XMLWriter", startStep: 1e9 };
const LONG_RUNS = {
  "TemporalStatistics, a sliding window": {
    node: {
      type: "TemporalStatistics",
      input: "input",
      windowSteps: 100,
      windowParts: 4,
      covariances: "velocity",
    },
    save: { ...RARELY, input: "node", fileName: "never" },
  },
  "ParticlePath, 50 paths": {
    seeds: { type: "Line", point1: [0.1, 0, 0], point2: [0.7, 0, 0], resolution: 49 },
    node: { type: "ParticlePath", input: SEEDS },
    save: { ...RARELY, input: "node", fileName: "never" },
  },
  "StreakLine, with maximumAge": {
    seeds: { type: "Line", point1: [0.1, 0, 0], point2: [0.7, 0, 0], resolution: 1 },
    node: { type: "StreakLine", input: SEEDS, maximumAge: 0.25 },
    save: { ...RARELY, input: "node", fileName: "never" },
  },
  "PlotDataOverTime of 20 probes, to CSV on each step": {
    probes: {
      type: "ProbePoints",
      input: "input",
      points: Array.from({ length: 20 }, (_, at) => [at / 25, 0, 0]),
    },
    node: { type: "PlotDataOverTime", input: "probes", onlyReportSelectionStatistics: false },
    save: { type: "CSVWriter", input: "node", fileName: "probes" },
  },
};

/**
 * Gives a function that runs so many more steps of a vortex.
 * @type {(runtime: Runtime, nodes: object, outputDirectory: string) => (count: number) => void}
 */
function simulation({ Processor, image }, nodes, outputDirectory) {
  const velocity = Float64Array.from({ length: 3 * 27 }, (_, at) => {
    const point = Math.floor(at / 3);
    return [1 - (Math.floor(point / 3) % 3), (point % 3) - 1, 0][at % 3];
  });
  const grid = image({
    dimensions: [3, 3, 3],
    origin: [-1, -1, -1],
    pointData: { velocity: { values: velocity, components: 3 } },
  });
  const processor = new Processor({ strict: true, outputDirectory });
  processor.addPipeline(/** @type {never} */ ({ nodes }));
  let step = 0;
  return (count) => {
    for (const end = step + count; step < end; step++)
      processor.process({ step, time: step / 100 }, () => grid);
  };
}

/** @type {(runtime: Runtime, nodes: object, folder: string) => number[]} */
function earlyAndLate(runtime, nodes, folder) {
  const [young, old] = ["young", "old"].map((name) => simulation(runtime, nodes, join(folder, name)));
  old(LATE);
  young(EARLY);
  const turns = Array.from({ length: TURNS }, () =>
    [young, old].map((run) => timed(() => run(BATCH)) / BATCH),
  );
  return [0, 1].map((side) => median(turns.map((turn) => turn[side])));
}

/** @type {(full: Runtime, slim: Runtime, folder: string) => void} */
function measure(full, slim, folder) {
  /** @type {Record<string, object>} */
  const samples = {};
  for (const Type of [Float32Array, Float64Array]) {
    /** @type {[string, Runtime, number, boolean][]} */
    const cases = [
      ["shared, 1 thread", full, 1, true],
      ["shared, 2 threads", full, 2, true],
      ["plain, 1 thread", full, 1, false],
      ["plain, 2 threads", full, 2, false],
      ["without fast", slim, 1, false],
    ];
    for (const [name, runtime, threads, isShared] of cases) {
      const [sample, copy] = sampleAndCopy(runtime, Type, threads, isShared, folder);
      samples[`${Type.name}, ${name}`] = {
        "sample, ms": +sample.toFixed(1),
        "copy, ms": +copy.toFixed(1),
        copies: +(sample / copy).toFixed(1),
      };
      if (runtime === full && !(sample <= MOST_COPIES * copy)) process.exitCode = 1;
    }
  }
  console.table(samples);

  /** @type {Record<string, object>} */
  const runs = {};
  for (const [at, [name, nodes]] of Object.entries(LONG_RUNS).entries()) {
    const [early, late] = earlyAndLate(full, nodes, join(folder, `run-${at}`));
    runs[name] = {
      [`step ${EARLY}, ms`]: +early.toFixed(3),
      [`step ${LATE}, ms`]: +late.toFixed(3),
      ratio: +(late / early).toFixed(2),
    };
    if (!(late <= MOST_SLOWING * early)) process.exitCode = 1;
  }
  console.table(runs);
}

const folder = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
try {
  mkdirSync(join(folder, "plain"));
  writeFileSync(
    join(folder, "plain/manifest.json"),
    JSON.stringify({ edition: "plain", include: ["TemporalStatistics", "XMLWriter"] }),
  );
  const editions = ["-i", "base", "-i", join(folder, "plain")];
  execFileSync(process.execPath, [join(root, "cli/bin.mjs"), ...editions, "-o", join(folder, "out")]);
  const [full, slim] = await Promise.all(
    [join(root, "dist"), join(folder, "out")].map(
      (place) => import(pathToFileURL(join(place, "index.mjs")).href),
    ),
  );
  measure(full, slim, folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
