// A solver on one thread that never yields, with an isosurface after each step. It prints what that costs it.
// The writer's time holds the wait of finalize. What is lost in all also holds any slowing of the solver's own sweeps.

const [runtime, mode] = process.argv.slice(2);
/** @type {typeof import("../../core/index.ts")} */
const { Contour, image, Processor, sharedArray, XMLWriter } = await import(runtime);

const SIDE = 256;
const SWEEPS = 6;
const WARM_STEPS = 3;
const STEPS = 12;
const f = sharedArray(Float32Array, SIDE ** 3);

/** A gyroid that drifts. @type {(time: number) => void} */
function sweep(time) {
  const angles = Float64Array.from({ length: SIDE }, (_, at) => time + (4 * Math.PI * at) / SIDE);
  const [sin, cos] = [angles.map(Math.sin), angles.map(Math.cos)];
  for (let z = 0, at = 0; z < SIDE; z++) {
    for (let y = 0; y < SIDE; y++) {
      for (let x = 0; x < SIDE; x++) f[at++] = sin[x] * cos[y] + sin[y] * cos[z] + sin[z] * cos[x];
    }
  }
}

/** @type {(work: () => void) => number} */
function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** @type {(step: number) => void} */
function solve(step) {
  for (let at = 0; at < SWEEPS; at++) sweep((step + at / SWEEPS) / 10);
}

/** @type {Record<string, number>} */
let spent = {};
const processor = new Processor({
  outputDirectory: mode,
  strict: true,
  threads: 1,
  backgroundWriting: mode === "background",
  onTiming(id, taken) {
    spent[id] = (spent[id] ?? 0) + taken / STEPS;
  },
});
const iso = Contour("input", { contourBy: "f", isosurfaces: [0.1], computeNormals: false });
processor.addPipeline(XMLWriter(iso, { fileName: "iso_%t" }));
const grid = () => image({ dimensions: [SIDE, SIDE, SIDE], pointData: { f } });

for (let step = 0; step < WARM_STEPS; step++) {
  solve(step);
  processor.process({ step }, grid);
}
processor.wait();
const steps = Array.from({ length: STEPS }, (_, at) => WARM_STEPS + at);
const alone = milliseconds(() => steps.forEach(solve));
spent = {};
const whole = milliseconds(() => {
  for (const step of steps) {
    solve(step);
    processor.process({ step }, grid);
  }
  processor.finalize();
});
console.log(
  JSON.stringify({ filter: spent.Contour, writer: spent.XMLWriter, lost: (whole - alone) / STEPS }),
);
