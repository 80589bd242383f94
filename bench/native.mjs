// Measures what the C library costs a simulation. Run `npm run build` first, then `node bench/native.mjs`.
// It needs CMake and MPI. Due steps take turns with a plain copy, so that their ratio holds on a busy machine too.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
};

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

/** @type {(command: string, ...words: string[]) => string} */
const run = (command, ...words) =>
  execFileSync(command, words, { cwd, env, encoding: "utf8", timeout: 200_000 });

/** @type {(ranks: number) => Record<string, number>} */
function measure(ranks) {
  const lines = run("mpirun", "-np", String(ranks), "./native").matchAll(/^(\w+) (\S+)$/gm);
  return Object.fromEntries(Array.from(lines, ([, name, value]) => [name, Number(value)]));
}

try {
  run(
    process.execPath,
    join(root, "cli/bin.mjs"),
    "-i",
    "base",
    "-i",
    "essentials",
    "-i",
    "native",
    "-o",
    "out",
  );
  run("cmake", "-S", "out", "-B", "build", "-DCATALYZE_MPI=ON");
  run("cmake", "--build", "build");
  const linking = ["-Ibuild/include", "-Lbuild/lib", `-Wl,-rpath,${cwd}/build/lib`, "-lcatalyze"];
  run("mpicc", "-O2", join(root, "bench/native.c"), "-o", "native", ...linking);
  writeFileSync(join(cwd, "rare.json"), JSON.stringify(RARE));
  writeFileSync(join(cwd, "pause.mjs"), PAUSE);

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
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
