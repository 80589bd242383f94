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
/** Samples are added in batches of 3 or 4, so only the mean over a round of whole batches is fair. */
const [ROUND, ROUNDS] = [12, 3];
const TURNS = 25;
const [EARLY, LATE, BATCH] = [1000, 20_000, 40];

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The milliseconds of processor time that some work takes.
 * @type {(work: () => void) => number}
 */
function timed(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** @typedef {{ runtime: Runtime, isShared?: boolean, settings?: { saveMemory: boolean } }} Sampling */

/**
 * The mean sample and the mean copy of the middle one of some rounds.
 * @type {(sampling: Sampling, phases: (Float32Array | Float64Array)[], outputDirectory: string) => number[]}
 */
function sampleAndCopy({ runtime, isShared, settings }, phases, outputDirectory) {
  const { Processor, TemporalStatistics, XMLWriter, image, sharedArray, releaseSharedArray } = runtime;
  const Type = /** @type {Float64ArrayConstructor} */ (phases[0].constructor);
  const field = isShared ? sharedArray(Type, SIDE ** 3) : new Type(SIDE ** 3);
  const grid = image({ dimensions: [SIDE, SIDE, SIDE], pointData: { field } });
  const processor = new Processor({ strict: true, threads: 1, outputDirectory });
  processor.addPipeline(
    XMLWriter(TemporalStatistics("input", settings), { fileName: "never", startStep: 1e9 }),
  );
  const rounds = Array.from({ length: 1 + ROUNDS }, (_, round) => {
    let [sample, copy] = [0, 0];
    for (let step = round * ROUND; step < (round + 1) * ROUND; step++) {
      // The copy is into memory that is in use already, so it meets no page fault.
      copy += timed(() => field.set(phases[step % phases.length])) / ROUND;
      sample += timed(() => processor.process({ step }, () => grid)) / ROUND;
    }
    return [sample, copy];
  });
  processor.finalize();
  if (isShared) releaseSharedArray(field);
  return rounds.slice(1).sort(([a, b], [c, d]) => a / b - c / d)[ROUNDS >> 1];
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
    const phases = [0, 2, 4].map((phase) => new Type(SIDE ** 3).map((_, at) => Math.sin(0.01 * at + phase)));
    /** @type {Record<string, Sampling>} */
    const cases = {
      "a shared array": { runtime: full, isShared: true },
      "a plain array": { runtime: full },
      saveMemory: { runtime: full, isShared: true, settings: { saveMemory: true } },
      "without fast": { runtime: slim },
    };
    for (const [name, sampling] of Object.entries(cases)) {
      const [sample, copy] = sampleAndCopy(sampling, phases, folder);
      samples[`${Type.name}, ${name}`] = {
        "sample, ms": +sample.toFixed(1),
        "copy, ms": +copy.toFixed(1),
        copies: +(sample / copy).toFixed(1),
      };
      if (sampling.runtime === full && !sampling.settings && !(sample <= MOST_COPIES * copy))
        process.exitCode = 1;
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
