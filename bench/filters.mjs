// Times filters in catalyze and in ParaView, and measures their memory. Needs Linux, and `pvpython` unless --alone.
// Exits with 1 if a case misses a target: see filters/verdict.mjs and each group under filters/cases/.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Command, InvalidArgumentError } from "commander";
import { nameOf, propertiesAt } from "./filters/case.mjs";
import { GROUPS } from "./filters/groups.mjs";
import { Catalyze, ParaView } from "./filters/programs.mjs";
import { COLUMNS, cellsOf, GROWTH_COLUMNS, missesOf } from "./filters/verdict.mjs";

/** @typedef {import("./filters/case.mjs").Case} Case */
/** @typedef {import("./filters/case.mjs").Group} Group */
/** @typedef {import("./filters/case.mjs").Job} Job */

const REHEARSAL_SCALE = 0.02;
const SECONDS_PER_SCALE = 120;

/** @type {(text: string) => number} */
function positive(text) {
  if (Number(text) > 0 && Number(text) <= 100) return Number(text);
  throw new InvalidArgumentError("Give a number above 0 and at most 100.");
}

/** @type {(text: string) => RegExp} */
function expression(text) {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(String(error));
  }
}

const command = new Command("node bench/filters.mjs")
  .argument("[pattern]", "a regular expression over names such as volumes/Gradient/hex", expression, /(?:)/)
  .option("--scale <factor>", "multiplies the million cells; above 1, growth is reported too", positive, 1)
  .option("--cpu", "processor time in place of wall-clock time, for a loaded machine", false)
  .option("--alone", "leave ParaView out", false)
  .option(
    "--fresh",
    "remember nothing between steps: no pooled buffer here, no cached locator or range there",
    false,
  )
  .option("--mixed", "first run each filter on Float32, Float64 and integer arrays", false)
  .option("--reference <file>", "keep ParaView's figures in this file, and reuse those that it holds")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
/** @type {{ scale: number, cpu: boolean, alone: boolean, fresh: boolean, mixed: boolean, reference?: string }} */
const { scale, cpu, alone, fresh, mixed, reference } = command.opts();
/** @type {RegExp} */
const pattern = command.processedArgs[0];

const chosen = Object.entries(GROUPS)
  .map(([name, group]) => {
    const wanted = (/** @type {Case} */ workload) =>
      pattern.test(`${name}/${nameOf(workload)}`) && scale <= (workload.largestScale ?? scale);
    return { name, group, cases: group.cases.filter(wanted) };
  })
  .filter(({ cases }) => cases.length > 0);
if (chosen.length === 0) command.error(`No case matches ${pattern} at this scale. See bench/filters/cases/.`);

const folder = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const limits = { folder, seconds: SECONDS_PER_SCALE * Math.max(1, scale) };
const catalyze = new Catalyze(limits);
const paraView = alone ? undefined : new ParaView(catalyze, { ...limits, reference });
process.on("exit", () => paraView?.stop());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** @type {(workload: Case, scale: number) => Job} */
function jobOf(workload, scale) {
  return {
    type: workload.type,
    input: workload.input,
    properties: propertiesAt(workload, scale),
    scale,
    cpu,
    fresh,
  };
}

/** @type {(workload: Case) => Promise<import("./filters/verdict.mjs").Figures>} */
async function measure(workload) {
  const rehearsal = jobOf(workload, REHEARSAL_SCALE);
  const ours = (/** @type {Job} */ job) => catalyze.measure({ job, rehearsal, mixed });
  const job = jobOf(workload, scale);
  const { type = job.type, ...differences } = workload.paraview ?? {};
  const properties = Object.entries({ ...job.properties, ...differences }).filter(
    ([, value]) => value !== null,
  );
  return {
    theirs: await (workload.alone ? undefined : paraView)?.time({
      ...job,
      type: String(type),
      properties: Object.fromEntries(properties),
    }),
    ours: ours(job),
    before: scale > 1 ? ours(jobOf(workload, 1)) : undefined,
  };
}

/** @type {(cells: string[]) => void} */
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

/** Prints a group's table, and says whether all of it met its targets. */
/** @type {(name: string, group: Group, cases: Case[]) => Promise<boolean>} */
async function compare(name, group, cases) {
  const columns = [...COLUMNS, ...(scale > 1 ? GROWTH_COLUMNS : [])];
  printRow([name, ...columns, "Missed"]);
  console.log(`${"|---".repeat(columns.length + 2)}|`);
  const ratios = [];
  let missed = 0;
  for (const workload of cases) {
    // Signals are heard only between turns of the event loop, and our side blocks it.
    await setImmediate();
    const figures = await measure(workload).catch((/** @type {Error} */ error) => error);
    const failed = figures instanceof Error;
    const misses = failed ? [figures.message] : missesOf(figures, { ratio: group.ratio, ...workload });
    printRow([nameOf(workload), ...(failed ? columns.map(() => "") : cellsOf(figures)), misses.join("; ")]);
    if (!failed && figures.theirs) ratios.push(figures.theirs.milliseconds / figures.ours.milliseconds);
    if (misses.length > 0) missed++;
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  // A target for the mean is about the whole group.
  const target = cases.length === group.cases.length ? group.mean : undefined;
  const speed = [
    `Geometric mean ${mean.toFixed(1)}x${target ? ` (target ${target}x)` : ""},`,
    `lowest ${Math.min(...ratios).toFixed(1)}x (target ${group.ratio}x).`,
  ];
  console.log(
    `\n${missed} of ${cases.length} cases missed a target.`,
    ...(ratios.length > 0 ? speed : []),
    "\n",
  );
  return missed === 0 && !(target && mean < target);
}

let met = true;
for (const { name, group, cases } of chosen) met = (await compare(name, group, cases)) && met;
process.exit(met ? 0 : 1);
