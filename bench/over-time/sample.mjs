// Prints the milliseconds of a sample of TemporalStatistics and of a copy of its field, for the case in its argument.
// Each case has a process of its own, so that it finds the shared memory empty.
import { pathToFileURL } from "node:url";
import { timed } from "./timed.mjs";

const SIDE = 256;
/** Samples are added in batches of 3 or 4, so only the mean over a round of whole batches is fair. */
const [ROUND, ROUNDS] = [12, 3];

/** @type {{ runtime: string, outputDirectory: string, bits: number, isShared?: boolean, saveMemory?: boolean }} */
const { runtime, outputDirectory, bits, isShared, saveMemory } = JSON.parse(process.argv[2]);
/** @type {typeof import("catalyze")} */
const { Processor, TemporalStatistics, XMLWriter, image, sharedArray } = await import(
  pathToFileURL(runtime).href
);

const Type = /** @type {Float64ArrayConstructor} */ (bits === 32 ? Float32Array : Float64Array);
const wave = new Type(SIDE ** 3 + 1000).map((_, at) => at % 997);
const phases = [0, 400, 800].map((shift) => wave.slice(shift, shift + SIDE ** 3));
const field = isShared ? sharedArray(Type, SIDE ** 3) : new Type(SIDE ** 3);
const grid = image({ dimensions: [SIDE, SIDE, SIDE], pointData: { field } });
const processor = new Processor({ strict: true, threads: 1, outputDirectory });
processor.addPipeline(
  XMLWriter(TemporalStatistics("input", { saveMemory }), { fileName: "never", startStep: 1e9 }),
);

const rounds = Array.from({ length: 1 + ROUNDS }, (_, round) => {
  let [sample, copy] = [0, 0];
  for (let step = round * ROUND; step < (round + 1) * ROUND; step++) {
    // The copy is into memory that is in use already, so it meets no page fault.
    copy += timed(() => field.set(phases[step % phases.length])) / ROUND;
    sample += timed(() => processor.process({ step }, () => grid)) / ROUND;
  }
  return [sample, copy];
});
console.log(JSON.stringify(rounds.slice(1).sort(([a, b], [c, d]) => a / b - c / d)[ROUNDS >> 1]));
