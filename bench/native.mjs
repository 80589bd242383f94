// Measures what the C library costs a simulation. Run `npm run build` first, then `node bench/native.mjs`.
// It needs CMake and MPI. Due steps take turns with a plain copy, so that their ratio holds on a busy machine too.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildRuntime, inWorkshop, linkProgram } from "./workshop.mjs";

const RARE = {
  nodes: Object.fromEntries(
    [1, 2, 3].map((n) => [
      `save${n}`,
      { type: "XMLWriter", input: "input", fileName: `${n}`, frequency: n * 1e8 },
    ]),
  ),
};
const PAUSE = `
  export function requestDataDescription(description) {
    description.input().request(["u"]);
    return true;
  }
  export function coProcess(description, { data, parameters, rank, size }) {
    if (data("input").pointData.length !== 1) throw new Error("The step must get one field.");
    const pause = parameters.milliseconds;
    if (pause && rank === size - 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }`;

inWorkshop((workshop) => {
  /** @type {(ranks: number) => Record<string, number>} */
  function measure(ranks) {
    const lines = workshop.run("mpirun", "-np", String(ranks), "./native").matchAll(/^(\w+) (\S+)$/gm);
    return Object.fromEntries(Array.from(lines, ([, name, value]) => [name, Number(value)]));
  }

  buildRuntime(workshop, "base", "essentials", "native");
  linkProgram(workshop, "bench/native.c", "native");
  writeFileSync(join(workshop.folder, "rare.json"), JSON.stringify(RARE));
  writeFileSync(join(workshop.folder, "pause.mjs"), PAUSE);

  const { idle, copy, copied, inPlace, overlapping, waiting } = measure(1);
  /** @type {(time: number) => string} */
  const inCopies = (time) => `${(1e3 * time).toFixed(2)} ms, ${(time / copy).toFixed(2)} copies`;
  console.table({
    "Idle step, three outputs": `${(1e9 * idle).toFixed(0)} ns`,
    "memcpy of 64 MB": inCopies(copy),
    "Due step, own array": inCopies(copied),
    "Due step, catalyze_allocate": inCopies(inPlace),
    "Due step, overlapping 50 ms of work": inCopies(overlapping),
    "Waiting for the runtime": `${(100 * waiting).toFixed(2)}% of a core`,
    "Waiting for another rank": `${(100 * measure(2).waiting).toFixed(2)}% of a core`,
  });
  if (!(idle < 1e-6)) process.exitCode = 1;
});
