// Runs nodes as a simulation would, and holds every algorithm to the rules on memory while it does.
import { expect, vi } from "vitest";
import { arraysOf } from "../../core/data/attributes.ts";
import { checkGrid } from "../../core/data/check.ts";
import { bytesOf, heap } from "../../core/data/memory.ts";
import { interleaved } from "../../core/data/values.ts";
import { Pool } from "../../core/pipeline/pool.ts";
import { Processor } from "../../core/processor.ts";
import { ASIDE, accumulatorsOf } from "./accumulators.ts";

const GARBAGE = 0x5a;

/**
 * Small arrays come from the engine already zeroed, and are never reused. That would hide a kernel that reads what it
 * never wrote, or what it has released. Returns the function that ends it.
 */
export function poisonMemory() {
  const { empty, zeros, release } = Pool.prototype;
  const lent = new WeakSet();
  const spies = [
    vi.spyOn(Pool.prototype, "empty").mockImplementation(function (Type, length, shared) {
      const array = empty.call(this, Type, length, shared);
      bytesOf(array).fill(GARBAGE);
      lent.add(array.buffer);
      return array;
    }),
    vi.spyOn(Pool.prototype, "zeros").mockImplementation(function (Type, length, shared) {
      const array = zeros.call(this, Type, length, shared);
      lent.add(array.buffer);
      return array;
    }),
    vi.spyOn(Pool.prototype, "release").mockImplementation(function (array) {
      if (lent.has(array.buffer))
        (array.buffer instanceof ArrayBuffer ? new Uint8Array(array.buffer) : bytesOf(array)).fill(GARBAGE);
      release.call(this, array);
    }),
  ];
  return () => {
    for (const spy of spies) spy.mockRestore();
  };
}

function snapshot(value, parts = []) {
  if (ArrayBuffer.isView(value)) parts.push(Buffer.from(bytesOf(value)).toString("latin1"));
  else if (typeof value === "object" && value)
    for (const member of Object.values(value)) snapshot(member, parts);
  else parts.push(String(value));
  return parts;
}

/**
 * The output of `node`, or nothing for a writer. `inputs` is one grid, or grids by name.
 * Fails if an input is changed or the output is not a valid grid.
 */
export function run(node, inputs = {}, { step = 0, time = 0, ...options } = {}) {
  const grids = "kind" in inputs ? { input: inputs } : inputs;
  const before = snapshot(grids).join();
  const processor = new Processor({ strict: true, thorough: true, outputDirectory: ASIDE, ...options });
  const restoreMemory = poisonMemory();
  let output: unknown;
  processor.addPipeline({
    nodesOverTime: accumulatorsOf([node]),
    coProcess(_, context) {
      if (node.declaration.role === "writer") context.write(node);
      else output = context.data(node);
    },
  });
  try {
    processor.process(
      { step, time },
      Object.fromEntries(Object.entries(grids).map(([name, grid]) => [name, () => grid])),
    );
  } finally {
    restoreMemory();
  }
  expect(snapshot(grids).join() === before, "the input is unchanged").toBe(true);
  if (output) checkGrid(output, true);
  return output;
}

/** An array's values as a plain list. */
export function valuesOf(data, name, association = "POINTS") {
  const array = arraysOf(data, association).find((candidate) => candidate.name === name);
  expect(array, `${association} array ${name}`).toBeDefined();
  return Array.from(interleaved(array, heap));
}
