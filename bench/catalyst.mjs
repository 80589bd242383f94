// Measures what catalyst_execute costs a simulation. Run `npm run build` first, then `node bench/catalyst.mjs`.
// It needs CMake. CONDUIT_LIBRARY names a libconduit.so; without it the tests' stand-in is used, which is quicker.
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildRuntime, inWorkshop, root } from "./workshop.mjs";

const LONGEST_IDLE_STEP = 5e-6;

/** @type {(name: string, schedule: object) => object} */
const writer = (name, schedule) => ({
  type: "SteeringResult",
  input: "grid",
  name,
  array: "u",
  reduction: "Sum",
  ...schedule,
});
const RARE = {
  nodes: {
    a: writer("a", { frequency: 1e8 }),
    b: writer("b", { frequency: 2e8 }),
    c: writer("c", { timeInterval: 1e6 }),
  },
};
const LOOK = `
  export function requestDataDescription(description) {
    description.input("grid").request(["u"]);
    return true;
  }
  export function coProcess(description, { data }) {
    if (data("grid").pointData.length !== 1) throw new Error("The step must get one field.");
  }`;

inWorkshop((workshop) => {
  const { folder, run } = workshop;
  const real = process.env.CONDUIT_LIBRARY;
  const conduit = real
    ? [real, `-Wl,-rpath,${dirname(real)}`]
    : [join(root, "test/mpi/native/programs/conduit.c"), "-rdynamic"];
  writeFileSync(join(folder, "rare.json"), JSON.stringify(RARE));
  writeFileSync(join(folder, "look.mjs"), LOOK);
  buildRuntime(workshop, "base", "catalyst", "extras");
  run("cmake", "-S", "out", "-B", "build");
  run("cmake", "--build", "build", "--target", "catalyst-catalyze");
  run("cc", "-O2", join(root, "bench/catalyst.c"), ...conduit, "-ldl", "-o", "catalyst");

  const lines = run("./catalyst").matchAll(/^(\w+) (\S+)$/gm);
  const { idle, copy, uniform, changing, lasting } = Object.fromEntries(
    Array.from(lines, ([, name, value]) => [name, Number(value)]),
  );
  /** @type {(time: number) => string} */
  const inCopies = (time) => `${(1e3 * time).toFixed(2)} ms, ${(time / copy).toFixed(2)} copies`;
  console.table({
    Conduit: real ?? "the tests' stand-in",
    "Idle step, three outputs": `${(1e9 * idle).toFixed(0)} ns`,
    "memcpy of 64 MB": inCopies(copy),
    "Due step, one of two fields of 64 MB": inCopies(uniform),
    "Due step, a million hexahedra": inCopies(changing),
    "The same, declared static": inCopies(lasting),
  });
  if (!(idle < LONGEST_IDLE_STEP)) process.exitCode = 1;
});
