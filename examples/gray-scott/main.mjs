// A reaction-diffusion solver that saves isosurfaces and slices as it runs, and never its whole state.
//   node examples/gray-scott/main.mjs [FOLDER] [STEPS]
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { connect } from "./adaptor.mjs";
import { GrayScott } from "./solver.mjs";

const [folder = "results/gray-scott", steps = "800"] = process.argv.slice(2);
if (!/^\d+$/.test(steps)) {
  console.error(`"${steps}" is not a number of steps. Usage: node main.mjs [FOLDER] [STEPS]`);
  process.exit(2);
}

const solver = new GrayScott(64);
const catalyst = connect(solver, folder);
catalyst.coProcess();
while (solver.step < Number(steps)) {
  solver.advance();
  catalyst.coProcess();
}
catalyst.finalize();

// The folder may also hold the files of an earlier, longer run.
const stepOf = (/** @type {string} */ name) => Number(/^(?:front|middle)_(\d+)\./.exec(name)?.[1]);
const extracts = readdirSync(folder).filter((name) => stepOf(name) <= solver.step);
const written = extracts.reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0);
const saved = new Set(extracts.map(stepOf)).size;
const dumps = saved * (solver.u.byteLength + solver.v.byteLength);

console.log(`${solver.step} steps on ${solver.size}^3 points, with extracts of ${saved} steps.`);
console.log(`  Extracts:   ${written.toLocaleString("en")} bytes`);
console.log(
  `  Full dumps: ${dumps.toLocaleString("en")} bytes, ${(dumps / written).toFixed(1)} times as much`,
);
console.log(`Open ${join(folder, "front.pvd")} and ${join(folder, "middle.pvd")} in ParaView.`);
