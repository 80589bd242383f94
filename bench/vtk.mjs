// Times common filters in catalyze and in the fastest filters that VTK has for the same job, on the same cores.
// Needs Linux, and VTK_PYTHON: a Python that has VTK 9.7 or later. Exits with 1 if a target is missed.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { buildSync } from "esbuild";
import { WORKLOADS } from "./vtk/workloads.mjs";

/** @typedef {import("./vtk/workloads.mjs").Workload} Workload */
/** @typedef {import("./vtk/catalyze-side.mjs").Feeding} Feeding */
/** @typedef {{ milliseconds: number, first: number, cells: number, filter?: string }} Timing */

const MEAN = 2.5;
/** On one core, and on more. */
const LOWEST = [1.2, 1];
/** The two programs split cells in other ways, but a result that is far smaller is not the same job. */
const MOST_CELLS_APART = 3;

const command = new Command("node bench/vtk.mjs")
  .argument("[pattern]", "a regular expression over names such as Contour/hex", "")
  .option("--cores <counts...>", "the numbers of cores to measure on", ["1", "2"])
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const python =
  process.env.VTK_PYTHON ?? command.error("Set VTK_PYTHON to a Python that has VTK 9.7 or later.");
const chosen = WORKLOADS.filter(({ name }) => new RegExp(command.args[0] ?? "").test(name));
if (chosen.length === 0) command.error("No workload matches. See bench/vtk/workloads.mjs.");

const beside = (/** @type {string} */ name) => fileURLToPath(new URL(`vtk/${name}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const ourSide = join(folder, "catalyze-side.mjs");
buildSync({
  entryPoints: [beside("catalyze-side.mjs")],
  outfile: ourSide,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
});

/** The cores that this process may use, from a list such as "0-3,8". */
function allowedCores() {
  const [, list] = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8")) ?? [];
  return list.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

/** Each job has a process of its own, so that none finds memory or compiled code that another left. */
/** @type {(program: string[], cores: number, order: object) => Timing} */
function ask(program, cores, order) {
  const pinned = ["--cpu-list", allowedCores().slice(0, cores).join(), ...program];
  const words = [...pinned, JSON.stringify({ ...order, cores, folder })];
  return JSON.parse(execFileSync("taskset", words, { encoding: "utf8", timeout: 300_000 }));
}

/** @type {Set<string>} */
const saved = new Set();

/** @type {(workload: Workload, cores: number) => { row: string[], ratios: number[] }} */
function compare(workload, cores) {
  const node = [process.execPath, ourSide];
  if (!saved.has(workload.dataset)) ask(node, cores, { save: workload.dataset });
  saved.add(workload.dataset);
  const theirs = ask([python, beside("vtk_side.py")], cores, workload);
  /** @type {Feeding[]} */
  const feedings = ["shared", "plain", "static"];
  const ours = feedings.map((feeding) => ask(node, cores, { workload, feeding }));
  const [{ milliseconds, first, cells }] = ours;
  if (Math.max(cells / theirs.cells, theirs.cells / cells) > MOST_CELLS_APART)
    throw new Error(`${workload.name} gives ${cells} cells here, and ${theirs.cells} in VTK.`);
  const ratios = ours.map((each) => theirs.milliseconds / each.milliseconds);
  const times = [theirs.milliseconds, milliseconds, first].map((time) => time.toFixed(0));
  return {
    row: [workload.name, theirs.filter ?? "", ...times, ...ratios.map((ratio) => ratio.toFixed(1))],
    ratios,
  };
}

const printRow = (/** @type {string[]} */ cells) => console.log(`| ${cells.join(" | ")} |`);
const meanOf = (/** @type {number[]} */ ratios) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

let met = true;
for (const cores of command.opts().cores.map(Number)) {
  if (!(cores >= 1 && cores <= allowedCores().length))
    command.error(`This process cannot have ${cores} cores.`);
  printRow([
    `On ${cores} core(s)`,
    "VTK's fastest",
    "VTK, ms",
    "Ours, ms",
    "First step, ms",
    "Ratio",
    "Plain arrays",
    "Static grid",
  ]);
  console.log(`${"|---".repeat(8)}|`);
  const all = chosen.map((workload) => {
    const { row, ratios } = compare(workload, cores);
    printRow(row);
    return ratios;
  });
  const columns = [0, 1, 2].map((column) => all.map((ratios) => ratios[column]));
  printRow(["**Geometric mean**", "", "", "", "", ...columns.map((ratios) => meanOf(ratios).toFixed(1))]);
  const lowest = LOWEST[Math.min(cores, LOWEST.length) - 1];
  console.log(`\nThe targets for the ratio are a mean of ${MEAN}, and none under ${lowest}.\n`);
  met &&=
    Math.min(...columns[0]) >= lowest && (chosen.length < WORKLOADS.length || meanOf(columns[0]) >= MEAN);
}
process.exit(met ? 0 : 1);
