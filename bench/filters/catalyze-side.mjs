// catalyze's side of filters.mjs: times or weighs one job, or writes one dataset for ParaView, and prints JSON.
// Each has a process of its own, so that no job finds memory or compiled code that another left.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { leavesOf } from "../../core/data/composite.ts";
import { cellCount, pointCount } from "../../core/data/counts.ts";
import { mapArrays } from "../../core/data/map-arrays.ts";
import { Processor, XMLWriter } from "../../core/index.ts";
import { defineWriter } from "../../core/pipeline/define.ts";
import { datasetsOf } from "./case.mjs";
import { DATASETS } from "./datasets.mjs";

/** @typedef {import("./case.mjs").Job} Job */
/** @typedef {import("./fields.mjs").Recipe} Recipe */
/** @typedef {import("../../core/index.ts").DataObject} DataObject */
/** @typedef {Omit<Recipe, "scale">} Types */
/** @typedef {{ job: Job, rehearsal: Job, mixed: boolean }} Trial */
/** @typedef {{ dataset: import("./case.mjs").DatasetName, scale: number, folder: string }} Export */

const STEPS = 5;
/** No further step starts once those after the first, which fills the pool, have taken this long. */
const ENOUGH_MILLISECONDS = 2000;

/** @type {Types} */
const PLAIN = { Values: Float32Array, Coordinates: Float32Array };
/** @type {Types[]} */
const MIXED = [
  PLAIN,
  { Values: Float64Array, Coordinates: Float64Array },
  { Values: Int32Array, Coordinates: Float32Array },
  { Values: Int16Array, Coordinates: Float64Array },
  { Values: Uint8Array, Coordinates: Float32Array },
];

/** The stretch that views cover in each buffer, so that a buffer counts once and its unused parts not at all. */
/** @type {(value: unknown) => number} */
function bytesIn(value) {
  /** @type {Map<ArrayBufferLike, [number, number]>} */
  const covered = new Map();
  mapArrays(value, (array) => {
    const [start, end] = covered.get(array.buffer) ?? [Infinity, 0];
    covered.set(array.buffer, [
      Math.min(start, array.byteOffset),
      Math.max(end, array.byteOffset + array.byteLength),
    ]);
    return array;
  });
  return [...covered.values()].reduce((sum, [start, end]) => sum + end - start, 0);
}

/** @type {(data: DataObject) => number} */
const amountOf = (data) =>
  leavesOf(data).reduce(
    (sum, leaf) =>
      sum + (leaf.kind === "table" ? (leaf.rowData[0]?.tuples ?? 0) : pointCount(leaf) + cellCount(leaf)),
    0,
  );

/** @type {(cpu: boolean) => number} */
function now(cpu) {
  if (!cpu) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function peakResidentBytes() {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

/** Collects garbage, whose buffers another thread frees, and has Linux forget the peak so far. */
async function settle() {
  globalThis.gc?.();
  await setTimeout(20);
  globalThis.gc?.();
  writeFileSync("/proc/self/clear_refs", "5");
}

/** Generates a job's input. The function that it returns runs one step, on what counts as new data. */
function prepare(
  /** @type {Job} */ { type, input, properties, scale, cpu, fresh },
  /** @type {Types} */ types,
) {
  const declaration = [...Processor.registry.algorithms.values()].find(({ name }) => name === type);
  if (!declaration) throw new Error(`There is no algorithm "${type}".`);
  const names = datasetsOf(input);
  const grids = names.map((name) => DATASETS[name]({ ...types, scale }));
  const builders = Object.fromEntries(names.map((name, at) => [name, () => grids[at]]));
  /** @type {DataObject[]} */
  const outputs = [];
  const Sink = defineWriter({ name: "Sink", properties: {}, execute: (data) => void outputs.push(data) });
  let processor = new Processor({ strict: true });
  return () => {
    if (fresh) {
      processor.finalize();
      processor = new Processor({ strict: true });
    }
    // A new node for each step, since a source's would run only once.
    const handle = processor.addPipeline(Sink(declaration.create(input, properties)));
    const start = now(cpu);
    processor.process({ step: 0 }, builders);
    const milliseconds = now(cpu) - start;
    processor.removePipeline(handle);
    const [output] = outputs.splice(0);
    return { milliseconds, amount: amountOf(output), input: bytesIn(grids), data: bytesIn([grids, output]) };
  };
}

/** A small run first, so that the compiler's own memory is not taken for the filter's. */
async function rehearse(/** @type {Trial} */ { job, rehearsal, mixed }) {
  for (const types of mixed ? MIXED : [PLAIN]) prepare(rehearsal, types)();
  const step = prepare(job, PLAIN);
  await settle();
  return step;
}

/** @type {(trial: Trial) => Promise<import("./case.mjs").Bytes>} */
async function weigh(trial) {
  const step = await rehearse(trial);
  const before = peakResidentBytes();
  const { input, data } = step();
  return { data, beyond: Math.max(0, peakResidentBytes() - before - (data - input)) };
}

/** @type {(trial: Trial) => Promise<import("./case.mjs").Timing>} */
async function time(trial) {
  const step = await rehearse(trial);
  const { milliseconds, amount } = step();
  const times = [milliseconds];
  while (times.length < STEPS && times.slice(1).reduce((sum, each) => sum + each, 0) < ENOUGH_MILLISECONDS) {
    // A source's output is not pooled. ParaView's is freed between steps too.
    if (!trial.job.input) await settle();
    times.push(step().milliseconds);
  }
  return { milliseconds: times.sort((a, b) => a - b)[(times.length - 1) >> 1], amount };
}

/** @type {(order: Export) => string} */
function write({ dataset, scale, folder }) {
  const processor = new Processor({ outputDirectory: folder, strict: true });
  processor.addPipeline(XMLWriter("input", { fileName: dataset, compressorType: "None" }));
  processor.process({ step: 0 }, () => DATASETS[dataset]({ ...PLAIN, scale }));
  return join(folder, readdirSync(folder).find((name) => name.startsWith(`${dataset}.`)) ?? dataset);
}

/** @type {{ time: Trial } | { weigh: Trial } | { write: Export }} */
const order = JSON.parse(process.argv[2]);
if ("time" in order) console.log(JSON.stringify(await time(order.time)));
else console.log(JSON.stringify("weigh" in order ? await weigh(order.weigh) : write(order.write)));
