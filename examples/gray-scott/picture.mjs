// Runs the solver on a finer grid, and draws its last step: the picture in the README.
//   node examples/gray-scott/picture.mjs [FOLDER] [STEPS]
import { fileURLToPath } from "node:url";
import { image, Processor } from "catalyze";
import { GrayScott } from "./solver.mjs";

const [folder = "results/gray-scott", steps = "1800"] = process.argv.slice(2);
if (!/^\d+$/.test(steps)) {
  console.error(`"${steps}" is not a number of steps. Usage: node picture.mjs [FOLDER] [STEPS]`);
  process.exit(2);
}

const processor = new Processor({ outputDirectory: folder, strict: true });
processor.addPipeline(fileURLToPath(new URL("picture.json", import.meta.url)));

const solver = new GrayScott(96);
while (solver.step < Number(steps)) solver.advance();

const { size, u, v, step, time } = solver;
processor.process({ step, time }, () => image({ dimensions: [size, size, size], pointData: { u, v } }));
processor.finalize();
console.log(`Wrote gray-scott.png in ${folder}.`);
