// A simulation with every kind of output, which goes on from its own last checkpoint and kills itself as it writes.
// Usage: simulation.mjs FOLDER CHANGES BACKGROUND, where the kill comes at that many changes to the disk, or never for 0.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [folder, fatal, background] = process.argv.slice(2);
const [STEPS, SAVE_EVERY] = [14, 4];
const { writeFileSync, renameSync } = fs;
let changes = 0;

for (const name of [
  "writeSync",
  "writeFileSync",
  "renameSync",
  "rmSync",
  "truncateSync",
  "ftruncateSync",
  "mkdirSync",
]) {
  const original = fs[name];
  fs[name] = (...given) => {
    if (++changes !== Number(fatal)) return original(...given);
    if (name === "writeSync") original(...given.with(3, given[3] >> 1));
    process.kill(process.pid, "SIGKILL");
  };
}
syncBuiltinESMExports();

const { CSVWriter, dumpInputs, image, multiBlock, Processor, table } = await import(
  "../../../dist/index.mjs"
);
const processor = new Processor({
  outputDirectory: `${folder}/out`,
  strict: true,
  threads: 1,
  backgroundWriting: background === "1",
  onWarning(warning) {
    throw warning;
  },
});
processor.addPipeline(new URL("pipeline.json", import.meta.url).pathname);
processor.addPipeline(dumpInputs({ directory: "dumps", timeInterval: 0.55 }));
const state = { total: 0 };
processor.addPipeline({
  checkpointState: state,
  coProcess(_, context) {
    state.total += context.range("input", "p")[1];
    context.write(CSVWriter(table({ total: Float64Array.of(state.total) }), { fileName: "total" }));
  },
});

/** A field that swells and shrinks, on a grid that stays. */
function gridAt(step) {
  const swell = 2 + Math.sin(0.9 * step);
  const p = Float64Array.from({ length: 64 }, (_, at) => swell * Math.hypot(at % 4, (at >> 2) % 4, at >> 4));
  const velocity = Float64Array.from({ length: 192 }, (_, at) => swell / (1 + (at % 3)));
  return image({ dimensions: [4, 4, 4], pointData: { p, velocity: { values: velocity, components: 3 } } });
}

const own = `${folder}/own-checkpoint`;
for (let step = fs.existsSync(own) ? Number(fs.readFileSync(own, "utf8")) + 1 : 0; step < STEPS; step++) {
  const blocks = () => multiBlock([gridAt(step), gridAt(0)]);
  processor.process({ step, time: step / 10 }, { input: () => gridAt(step), blocks });
  if (step % SAVE_EVERY !== SAVE_EVERY - 1) continue;
  processor.checkpoint();
  writeFileSync(`${own}.draft`, String(step));
  renameSync(`${own}.draft`, own);
}
processor.finalize();
console.log(changes);
