// Algorithms that only record how the runtime treats them.
import {
  anyArray,
  dataArray,
  defineFilter,
  defineWriter,
  floats,
  withPointData,
} from "../../core/authoring.ts";
import { image } from "../../core/index.ts";

/** Long enough for its arrays to come from the pool. */
export const POINTS = 2100;

export const lineOf = (value) =>
  image({ dimensions: [POINTS], pointData: { f: new Float64Array(POINTS).fill(value) } });

export function probes() {
  const log = { ran: [], written: [], buffers: [] };
  /** Adds one to an array, in memory from its context. */
  const Increment = defineFilter({
    name: "Increment",
    memory: "attributes",
    properties: { array: anyArray() },
    execute(input, { array }, context) {
      const values = floats(array, context);
      const sums = context.empty(Float64Array, values.length);
      for (let at = 0; at < sums.length; at++) sums[at] = values[at] + 1;
      log.ran.push(context.step);
      log.buffers.push(sums.buffer);
      return withPointData(input, dataArray(array.name, sums));
    },
  });
  /** Records the step and the first value. */
  const Note = defineWriter({
    name: "Note",
    properties: {},
    execute: (input, _, { step }) => void log.written.push([step, input.pointData[0]?.buffers[0][0]]),
  });
  return { log, Increment, Note };
}
