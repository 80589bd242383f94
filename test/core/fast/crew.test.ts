import { compileString } from "assemblyscript/asc";
import { beforeAll, expect, test, vi } from "vitest";
import { Crew } from "../../../core/fast/crew.ts";
import { defaultThreads } from "../../../core/fast/thread-count.ts";
import { Processor } from "../../../core/index.ts";

/** In both kernels the first thread waits in its chunk until a worker has taken one. */
const SOURCE = `
function meet(thread: i32): void {
  if (thread > 0) atomic.store<i32>(0, 1);
  while (!atomic.load<i32>(0)) {}
}
export function mark(chunk: i32, thread: i32): void { meet(thread); atomic.add<i32>(4 + 4 * chunk, 1); }
export function trap(chunk: i32, thread: i32): void { meet(thread); if (thread > 0) unreachable(); }`;

const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
const words = new Int32Array(memory.buffer);
const crew = new Crew(memory);
const kernels = {};

beforeAll(async () => {
  const limits = { initialMemory: 1, maximumMemory: 1, importMemory: true, sharedMemory: true };
  const { binary } = await compileString(SOURCE, { ...limits, runtime: "stub", enable: ["threads"] });
  const module = new WebAssembly.Module(binary);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (const name of ["mark", "trap"]) kernels[name] = { module, name, call: exports[name] };
});

function run(name, chunks, threads) {
  words.fill(0);
  crew.run(kernels[name], chunks, threads, (warning) => expect.unreachable(warning.message));
}

test("each chunk runs just once, job after job, as the number of threads changes", () => {
  for (let round = 0; round < 60; round++) {
    const chunks = 2 + 7 * round;
    run("mark", chunks, 2 + (round % 3));
    expect([...words.subarray(1, chunks + 2)]).toEqual([...Array(chunks).fill(1), 0]);
  }
});

test("a worker that fails fails the job, and the next job runs", () => {
  expect(() => run("trap", 10, 2)).toThrow("A worker thread failed: RuntimeError: unreachable.");
  run("mark", 3, 2);
  expect([...words.subarray(1, 5)]).toEqual([1, 1, 1, 0]);
});

test.each([
  ["alone on a machine", 1, 8, 8, {}, 8],
  ["alone on a large one", 1, 128, 128, {}, 16],
  ["one of four ranks that are not bound", 4, 8, 8, { OMPI_COMM_WORLD_LOCAL_SIZE: "4" }, 1],
  ["one of four that each have two cores", 400, 2, 8, { MPI_LOCALNRANKS: "4" }, 2],
  ["one of four that are bound to two sockets", 4, 4, 8, { PALS_LOCAL_SIZE: "4" }, 1],
  ["the only one on each of many nodes", 64, 8, 8, { SLURM_STEP_TASKS_PER_NODE: "1(x64)" }, 8],
  ["one of two on a node under jsrun", 64, 4, 8, { JSM_NAMESPACE_LOCAL_SIZE: "2" }, 4],
  ["one of two on a node under Cray's PMI", 64, 4, 8, { PMI_LOCAL_SIZE: "2" }, 4],
  ["one of two on a node under Flux", 64, 4, 8, { FLUX_JOB_SIZE: "64", FLUX_JOB_NNODES: "32" }, 4],
  ["one of up to three on a node under Flux", 65, 4, 8, { FLUX_JOB_SIZE: "65", FLUX_JOB_NNODES: "32" }, 1],
  ["one of many, with no word of where they are", 64, 8, 8, {}, 1],
])("the default threads of a rank that is %s", (_, ranks, allowed, all, env, threads) => {
  expect(defaultThreads(ranks, { allowed, all }, env)).toBe(threads);
});

test("a wrong number of threads is refused as an option, and ignored with a warning in the environment", () => {
  expect(() => new Processor({ threads: 0 })).toThrow('"threads" cannot be 0.');
  const warnings = [];
  vi.stubEnv("CATALYZE_THREADS", "all");
  new Processor({ onWarning: ({ reason }) => warnings.push(reason) });
  vi.unstubAllEnvs();
  expect(warnings).toEqual(['CATALYZE_THREADS is "all", and so is ignored.']);
});
