// Runs one node in every way that a kernel can run, and holds them all to the same bytes.
import { createHash } from "node:crypto";
import { expect, vi } from "vitest";
import { BaseProcessor } from "../../core/coprocessing/processor.ts";
import { mapArrays } from "../../core/data/map-arrays.ts";
import { bytesOf, classOf } from "../../core/data/memory.ts";
import { Machine } from "../../core/fast/machine.ts";
import { Processor, releaseSharedArray, sharedArray } from "../../core/index.ts";

const { registry } = Processor;
export const WITHOUT_FAST = { ...registry, available: registry.available.filter((name) => name !== "Fast") };

/** The two languages may give a NaN other bits. */
function digestOf(array) {
  const isFloat = array instanceof Float32Array || array instanceof Float64Array;
  const settled =
    isFloat && array.some(Number.isNaN) ? array.map((x) => (Number.isNaN(x) ? Number.NaN : x)) : array;
  return `${classOf(array).name} ${array.length} ${createHash("sha1").update(bytesOf(settled)).digest("hex")}`;
}

function resultOf(processor, node, grid) {
  let result: unknown;
  processor.addPipeline({
    coProcess(_, context) {
      result = mapArrays(context.data(node), digestOf);
    },
  });
  // The second step finds leftovers in the pool's memory.
  for (const step of [0, 1]) processor.process({ step }, () => grid);
  processor.finalize();
  return result;
}

/** Gives the names of the kernels that ran as WebAssembly, so that a test can see that it has tried what it meant to. */
export function expectSameEverywhere(node, grid) {
  const expected = resultOf(new BaseProcessor(WITHOUT_FAST, { strict: true, threads: 1 }), node, grid);
  const copies = [];
  const inArena = mapArrays(grid, (array) => {
    const copy = sharedArray(classOf(array), array.length);
    copy.set(array);
    copies.push(copy);
    return copy;
  });
  const spy = vi.spyOn(Machine.prototype, "run");
  try {
    expect(resultOf(new Processor({ strict: true, threads: 2 }), node, grid), "plain arrays").toEqual(
      expected,
    );
    for (const threads of [1, 2, 3])
      expect(resultOf(new Processor({ strict: true, threads }), node, inArena), `${threads} threads`).toEqual(
        expected,
      );
    expect(mapArrays(inArena, digestOf), "the input afterwards").toEqual(mapArrays(grid, digestOf));
    const compiled = spy.mock.calls.filter((_, at) => spy.mock.results[at].value);
    return [...new Set(compiled.map(([name]) => name))].sort();
  } finally {
    spy.mockRestore();
    copies.forEach(releaseSharedArray);
  }
}
