import { fileURLToPath } from "node:url";
import { image, Processor } from "./runtime.mjs";

/** @param {import("./solver.mjs").GrayScott} solver @param {string} outputDirectory */
export function connect(solver, outputDirectory) {
  const processor = new Processor({ outputDirectory });
  processor.addPipeline(fileURLToPath(new URL("pipeline.json", import.meta.url)));
  const dimensions = [solver.size, solver.size, solver.size];
  // This runs only on steps that write something, and it copies nothing.
  const grid = () => image({ dimensions, pointData: { u: solver.u, v: solver.v } });
  const coProcess = () => processor.process({ step: solver.step, time: solver.time }, grid);
  return { coProcess, finalize: () => processor.finalize() };
}
