import { expect, test, vi } from "vitest";
import { defineFilter } from "../../../core/authoring.ts";
import { dataArray } from "../../../core/data/array.ts";
import { withPointData } from "../../../core/data/attributes.ts";
import { pointCount } from "../../../core/data/counts.ts";
import { Arena } from "../../../core/fast/arena.ts";
import { KeptMemory, MOST_NODES } from "../../../core/fast/kept-memory.ts";
import { runningMachine } from "../../../core/fast/process.ts";
import { image, Processor } from "../../../core/index.ts";

const isShared = (array) => runningMachine().arena.holds(array);

/** A processor whose filter derives an array that holds the step, and a script that keeps each result. */
function deriving() {
  const derived = [];
  const seen = [];
  const Stamp = defineFilter({
    name: "Stamp",
    memory: "attributes",
    properties: {},
    execute(input, _, context) {
      const stamps = context.derive(input, "stamps", (memory) => {
        derived.push(memory.empty(Float64Array, pointCount(input), true).fill(context.step));
        return derived.at(-1);
      });
      return withPointData(input, dataArray("stamp", stamps));
    },
  });
  const stamp = Stamp("input");
  const processor = new Processor({ strict: true });
  processor.addPipeline({
    coProcess: (_, context) => void seen.push(context.data(stamp).pointData[0].buffers[0]),
  });
  const run = (step, side = 20) =>
    processor.process({ step }, () => image({ dimensions: [side, side, side] }));
  return { processor, run, derived, seen };
}

test("what is derived lies in the arena until its geometry is declared anew, changes size, or the run ends", () => {
  const { processor, run, derived } = deriving();
  processor.declareStatic("geometry");
  run(0);
  run(1);
  expect(derived.map(isShared)).toEqual([true]);
  processor.declareStatic("geometry");
  run(2);
  expect(derived.map(isShared)).toEqual([false, true]);
  run(3, 21);
  expect(derived.map(isShared)).toEqual([false, false, true]);
  processor.finalize();
  expect(derived.map(isShared)).toEqual([false, false, false]);
});

test("a result that a script keeps outlasts the geometry that it was derived from", () => {
  const { processor, run, seen } = deriving();
  for (const step of [1, 2, 3]) {
    processor.declareStatic("geometry");
    run(step);
  }
  processor.finalize();
  expect(seen.map((stamps) => stamps[0])).toEqual([1, 2, 3]);
});

test("released scratch goes back at once, and nodes past the limit get plain arrays", () => {
  const keeper = new KeptMemory(undefined);
  const geometry = {};
  const free = vi.spyOn(Arena.prototype, "free");
  const memories = Array.from({ length: MOST_NODES + 1 }, () => keeper.memoryFor(geometry, new Map()));
  const arrays = memories.map((memory) => memory.zeros(Int32Array, 5000, true));
  expect(arrays.filter(isShared)).toHaveLength(MOST_NODES);
  memories[0].release(arrays[0]);
  expect(isShared(arrays[0])).toBe(false);
  keeper.forget();
  expect(free).toHaveBeenCalledTimes(MOST_NODES);
  free.mockRestore();
});
