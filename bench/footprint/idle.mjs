// Prints the time and the allocation of a step on which nothing is due, for one way of asking.
import { GCProfiler, getHeapStatistics } from "node:v8";

const STEPS = 1_000_000;
const ROUNDS = 15;
const [runtime, pipeline, outputDirectory, way] = process.argv.slice(2);

/** @type {typeof import("catalyze")} */
const { DataDescription, Processor, image } = await import(runtime);
const processor = new Processor({ strict: true, outputDirectory });
processor.addPipeline(pipeline);

const description = new DataDescription();
const moment = { step: 0, time: 0 };
let grids = 0;
function grid() {
  grids++;
  return image({ dimensions: [2, 2, 2], pointData: { pressure: Float64Array.of(0, 2, 0, 2, 0, 2, 0, 2) } });
}

/** @type {Record<string, (step: number) => void>} */
const ways = {
  process(step) {
    moment.step = step;
    moment.time = step * 0.001;
    processor.process(moment, grid);
  },
  requestDataDescription(step) {
    description.setTimeData(step * 0.001, step);
    if (!processor.requestDataDescription(description)) return;
    description.input().setGrid(grid());
    processor.coProcess(description);
  },
  // Shows that the method sees one small object a step.
  control(step) {
    description.userData = { step };
  },
};

/** @type {(first: number, take: (step: number) => void) => void} */
function advance(first, take) {
  for (let step = first; step < first + STEPS; step++) take(step);
}

/** The bytes are what the heap grew by, with what each collection freed meanwhile. */
function round(/** @type {number} */ number) {
  const profiler = new GCProfiler();
  profiler.start();
  const [before, start] = [getHeapStatistics().used_heap_size, performance.now()];
  advance(number * STEPS, ways[way]);
  const [end, after] = [performance.now(), getHeapStatistics().used_heap_size];
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  const bytes = freed.reduce((sum, each) => sum + each, after - before);
  return { nanoseconds: ((end - start) * 1e6) / STEPS, bytes: bytes / STEPS };
}

// Step 0 is due, so the code has been through a real step, as in a simulation. Its round only warms up.
const [, ...rounds] = Array.from({ length: ROUNDS + 1 }, (_, number) => round(number));
if (way !== "control" && grids !== 1) throw new Error(`${grids} steps were due, not one.`);
console.log(JSON.stringify(rounds));
