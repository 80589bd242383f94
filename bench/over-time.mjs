// Measures what a sample of TemporalStatistics costs beside a plain copy of its field, and whether a step of the filters
// that remember slows down over a long run. Exits with 1 if a sample takes more than 4 copies with the edition `fast`, or
// a late step takes a quarter longer than an early one. Rivals take turns, so that they meet the same machine.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { timed } from "./over-time/timed.mjs";
import { root } from "./workshop.mjs";

/** @typedef {typeof import("catalyze")} Runtime */

const MOST_COPIES = 4;
const MOST_SLOWING = 1.25;
const TURNS = 11;
const [EARLY, LATE, BATCH] = [1000, 20_000, 200];

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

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

/** @type {(full: string, slim: string, outputDirectory: string) => void} */
function measureSamples(full, slim, outputDirectory) {
  const cases = {
    "a shared array": { runtime: full, isShared: true },
    "a plain array": { runtime: full },
    saveMemory: { runtime: full, isShared: true, saveMemory: true },
    "without fast": { runtime: slim },
  };
  /** @type {Record<string, object>} */
  const rows = {};
  for (const bits of [32, 64]) {
    for (const [name, sampling] of Object.entries(cases)) {
      const words = [
        join(root, "bench/over-time/sample.mjs"),
        JSON.stringify({ ...sampling, bits, outputDirectory }),
      ];
      const [sample, copy] = JSON.parse(
        execFileSync(process.execPath, words, { encoding: "utf8", timeout: 300_000 }),
      );
      rows[`Float${bits}, ${name}`] = {
        "sample, ms": +sample.toFixed(1),
        "copy, ms": +copy.toFixed(1),
        copies: +(sample / copy).toFixed(1),
      };
      if (name.endsWith("array") && !(sample <= MOST_COPIES * copy)) process.exitCode = 1;
    }
  }
  console.table(rows);
}

/** @type {(full: Runtime, folder: string) => void} */
function measureLongRuns(full, folder) {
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
  const full = join(root, "dist/index.mjs");
  measureSamples(full, join(folder, "out/index.mjs"), folder);
  measureLongRuns(await import(pathToFileURL(full).href), folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
