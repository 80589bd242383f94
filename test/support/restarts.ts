// Runs that are stopped and started again, and what they leave in their output folder.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { defineAccumulator, floats, integer } from "../../core/authoring.ts";
import { image, Processor, table } from "../../core/index.ts";

/** A line of three points, which hold the step, its square and 1. */
export const lineAt = (step) =>
  image({ dimensions: [3, 1, 1], pointData: { p: Float64Array.of(step, step * step, 1) } });

const SUM = {
  memory: "negligible",
  produces: "table",
  properties: { weight: integer(1) },
  sample(input, sums = new Float64Array(3), { weight }, context) {
    for (const [at, value] of floats(input.pointData[0], context).entries()) sums[at] += weight * value;
    return sums;
  },
  result: (sums) => table({ sum: sums }),
};

/** Adds up each point's values. With `lineAt`, the last sum counts the samples. */
export const Sum = defineAccumulator({ name: "Sum", ...SUM });
export const sumWith = (changes) => defineAccumulator({ name: "Sum", ...SUM, ...changes });

export const stepsFrom = (first, last, by = 1) =>
  Array.from({ length: Math.floor((last - first) / by) + 1 }, (_, at) => first + at * by);

/** Runs some steps, with a checkpoint after those of `saves`. Gives the messages of all failures and warnings. */
export function runOn(outputDirectory, pipeline, steps, { saves = [], gridAt = lineAt, ...options } = {}) {
  const messages = [];
  const note = ({ message }) => messages.push(message);
  const processor = new Processor({ outputDirectory, onError: note, onWarning: note, ...options });
  processor.addPipeline(pipeline);
  for (const step of steps) {
    processor.process({ step, time: step / 4 }, () => gridAt(step));
    if (saves.includes(step)) processor.checkpoint();
  }
  processor.finalize();
  return messages;
}

/** The content of every file, hidden ones too, but for the checkpoints. */
export function outputsIn(folder) {
  const names = readdirSync(folder, { recursive: true })
    .filter((name) => !name.startsWith(".checkpoints") && statSync(join(folder, name)).isFile())
    .sort();
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

/** The rows of a CSV file of numbers. */
export const rowsIn = (folder, name) =>
  readFileSync(join(folder, name), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
