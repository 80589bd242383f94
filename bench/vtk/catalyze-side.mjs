// catalyze's side of vtk.mjs: times one workload, or saves one dataset for VTK, and prints JSON.
import { cellCount } from "../../core/data/counts.ts";
import { mapArrays } from "../../core/data/map-arrays.ts";
import { classOf } from "../../core/data/memory.ts";
import { Processor, sharedArray, XMLWriter } from "../../core/index.ts";
import { defineWriter } from "../../core/pipeline/define.ts";
import { VOLUME_DATA } from "../filters/volume-data.mjs";
import { DATA } from "./workloads.mjs";

/** @typedef {import("./workloads.mjs").Workload} Workload */
/** @typedef {import("../../core/index.ts").DataObject} DataObject */
/**
 * How the simulation holds its data: in arrays from `sharedArray`, in plain ones, or in shared ones with a geometry
 * that it has declared static.
 * @typedef {"shared" | "plain" | "static"} Feeding
 */

const STEPS = 7;

/** @type {(dataset: Workload["dataset"]) => DataObject} */
function generate(dataset) {
  const { generator, isDouble } = DATA[dataset];
  const Type = isDouble ? Float64Array : Float32Array;
  return VOLUME_DATA[generator]({ scale: 1, Values: Type, Coordinates: Type });
}

/** @type {(grid: DataObject) => DataObject} */
function inSharedMemory(grid) {
  return mapArrays(grid, (array) => {
    const copy = sharedArray(classOf(array), array.length);
    /** @type {Float64Array} */ (copy).set(/** @type {Float64Array} */ (array));
    return copy;
  });
}

/** @type {(order: { workload: Workload, feeding: Feeding, cores: number, folder: string }) => object} */
function time({ workload: { dataset, node, isWritten }, feeding, cores, folder }) {
  const grid = feeding === "plain" ? generate(dataset) : inSharedMemory(generate(dataset));
  const { type, ...properties } = node;
  const work = Processor.registry.algorithms.get(type)?.create("input", properties);
  if (!work) throw new Error(`There is no algorithm "${type}".`);
  let cells = 0;
  const Count = defineWriter({
    name: "Count",
    properties: {},
    execute(data) {
      if ("blocks" in data) throw new Error("The result has blocks.");
      cells = data.kind === "table" ? data.rowData[0].tuples : cellCount(data);
    },
  });
  const processor = new Processor({ strict: true, outputDirectory: folder, threads: cores });
  processor.addPipeline([Count(work), ...(isWritten ? [XMLWriter(work, { fileName: "ours" })] : [])]);
  if (feeding === "static") processor.declareStatic("geometry");
  const [first, ...later] = Array.from({ length: STEPS }, (_, step) => {
    const start = performance.now();
    processor.process({ step }, () => grid);
    return performance.now() - start;
  });
  return { first, milliseconds: later.sort((a, b) => a - b)[later.length >> 1], cells };
}

/** @type {(order: { save: Workload["dataset"], folder: string }) => object} */
function save({ save: dataset, folder }) {
  const processor = new Processor({ outputDirectory: folder, strict: true });
  processor.addPipeline(XMLWriter("input", { fileName: dataset, compressorType: "None" }));
  processor.process({ step: 0 }, () => generate(dataset));
  return {};
}

const order = JSON.parse(process.argv[2]);
console.log(JSON.stringify("save" in order ? save(order) : time(order)));
