// What base + custom costs a simulation before any output is due. Run `npm run build` first.
// Bare Node takes turns with it, and so does ParaView if `pvpython` starts. Exits with 1 if a target is missed.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROUNDS = Number(process.argv[2] ?? 41);
const PARAVIEW_ROUNDS = 3;
const scratch = mkdtempSync(join(tmpdir(), "catalyze-bench-"));

/** @typedef {Record<string, number>} Figures */

/** @type {(name: string) => string} */
const beside = (name) => fileURLToPath(new URL(`footprint/${name}`, import.meta.url));

/** @type {(rounds: Figures[], key: string) => number} */
function median(rounds, key) {
  return rounds.map((round) => round[key]).sort((a, b) => a - b)[rounds.length >> 1];
}

/** @type {(...editions: string[]) => { url: string, kilobytes: number }} */
function build(...editions) {
  const out = join(scratch, editions.join("-"));
  const words = [beside("../../cli/bin.mjs"), ...editions.flatMap((name) => ["-i", name]), "-o", out];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  // A build that is over its budget is still written, and the table tells of it.
  if (status !== 0 && !stderr.includes("The budget of")) throw new Error(stderr);
  const file = join(out, "index.mjs");
  return { url: pathToFileURL(file).href, kilobytes: readFileSync(file).length / 1000 };
}

/** @type {(program: string, ...words: string[]) => Figures} */
function launch(program, ...words) {
  const start = performance.now();
  const printed = execFileSync(program, words, { encoding: "utf8" });
  return { ...JSON.parse(printed), wall: performance.now() - start };
}

/** @type {(measure: string, cells: string[], target?: string, isMet?: boolean) => void} */
function row(measure, [ours, bare = "", paraview = ""], target = "", isMet = true) {
  console.log(
    `| ${[measure, ours, bare, paraview, target, target && (isMet ? "met" : "MISSED")].join(" | ")} |`,
  );
  if (!isMet) process.exitCode = 1;
}

/** @param {string} runtime */
function compareLoading(runtime) {
  const cases = [[], [runtime], [runtime, beside("pipeline.json")]];
  const rounds = Array.from({ length: ROUNDS }, () =>
    cases.map((words) => launch(process.execPath, beside("load.mjs"), ...words)),
  );
  const [bare, loaded, ready] = cases.map((_, at) => rounds.map((round) => round[at]));
  const paraview = Array.from(
    { length: spawnSync("pvpython", ["--version"]).status === 0 ? PARAVIEW_ROUNDS : 0 },
    () => launch("pvpython", "--no-mpi", beside("paraview_load.py")),
  );
  /** @type {(measure: string, ours: Figures[], key: string, unit: string, allowed?: number) => void} */
  function compare(measure, ours, key, unit, allowed) {
    const figures = [ours, bare, paraview]
      .filter(({ length }) => length > 0)
      .map((side) => median(side, key));
    const cells = figures.map((figure) => `${figure.toFixed(1)} ${unit}`);
    if (allowed) row(measure, cells, `bare + ${allowed} ${unit}`, figures[0] <= figures[1] + allowed);
    else row(measure, cells);
  }
  compare("Resident memory, with a pipeline added", ready, "megabytes", "MB", 10);
  compare("Time to load", loaded, "wall", "ms", 25);
  compare("Its processor time", loaded, "processor", "ms");
  compare("Time to load and add a pipeline", ready, "wall", "ms");
  compare("Its processor time", ready, "processor", "ms");
}

/** @type {(runtime: string, way: string) => Figures[]} */
function idleRounds(runtime, way) {
  const words = [beside("idle.mjs"), runtime, beside("pipeline.json"), scratch, way];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" }));
}

/** @param {string} runtime */
function timeIdleSteps(runtime) {
  if (median(idleRounds(runtime, "control"), "bytes") < 12) throw new Error("An allocation went unseen.");
  for (const way of ["process", "requestDataDescription"]) {
    const rounds = idleRounds(runtime, way);
    const [nanoseconds, bytes] = [median(rounds, "nanoseconds"), median(rounds, "bytes")];
    row(`Idle step by \`${way}\``, [`${nanoseconds.toFixed(0)} ns`], "under 200 ns", nanoseconds < 200);
    // Reading the heap's size allocates a little, once in a million steps.
    row("Its allocation", [`${bytes.toFixed(2)} B`], "none", bytes < 0.01);
  }
}

try {
  const [base, custom] = [build("base"), build("base", "custom")];
  console.log(`Medians of ${ROUNDS} launches, and of ${PARAVIEW_ROUNDS} for ParaView.\n`);
  console.log("| Measure | base + custom | Bare Node | ParaView | Target | |\n|---|---|---|---|---|---|");
  compareLoading(custom.url);
  timeIdleSteps(custom.url);
  row("`index.mjs`", [`${custom.kilobytes.toFixed(1)} kB`], "90 kB", custom.kilobytes <= 90);
  row("`index.mjs` of base alone", [`${base.kilobytes.toFixed(1)} kB`], "38 kB", base.kilobytes <= 38);
} finally {
  rmSync(scratch, { recursive: true });
}
