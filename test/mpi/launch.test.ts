import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { catalyze } from "../support/catalyze.ts";
import { scratch } from "../support/scratch.ts";
import { CATALYZE, IS_MPICH, mpirun } from "./launch.ts";

const PIPELINE = {
  nodes: {
    iso: { type: "Contour", input: "input", contourBy: "x", isosurfaces: [1.5] },
    save: { type: "XMLWriter", input: "iso", fileName: "iso" },
  },
};

/** A simulation that gives no communicator. `more` runs before its one step. */
const simulation = (more = "") => `
  import * as runtime from "./out/index.mjs";
  const processor = new runtime.Processor({ outputDirectory: "results" });
  const rank = runtime.Mpi.start().rank;
  processor.addPipeline("pipeline.json");
  ${more}
  const x = Float32Array.from({ length: 16 }, (_, point) => point % 4);
  processor.process({ step: 0 }, () => runtime.image({ extent: [0, 3, 0, 1, rank, rank + 1], pointData: { x } }));
  processor.finalize();`;

let built: string;
beforeAll(() => {
  built = mkdtempSync(join(tmpdir(), "catalyze-"));
  writeFileSync(join(built, "pipeline.json"), JSON.stringify(PIPELINE));
  for (const [name, more] of Object.entries({ parallel: ["-i", "mpi"], serial: [] }))
    expect(catalyze(["-i", "base", ...more, "-p", "pipeline.json", "-o", name], built).status).toBe(0);
});
afterAll(() => rmSync(built, { recursive: true, force: true }));

/** A folder with a copy of a built runtime and nothing else of ours. */
function site(runtime, more = "") {
  const cwd = scratch({ "pipeline.json": PIPELINE, "main.mjs": simulation(more) });
  cpSync(join(built, runtime), join(cwd, "out"), { recursive: true });
  return cwd;
}

const MAIN = [process.execPath, "main.mjs"];

test("ranks that start together compile the addon once, and write nothing into the installation", () => {
  const cwd = site("parallel");
  const compiler = `#!/bin/sh\necho run >> compiled\nexec ${process.env.MPICC ?? "mpicc"} "$@"\n`;
  writeFileSync(join(cwd, "counting-mpicc"), compiler, { mode: 0o755 });
  const installed = () => readdirSync(join(cwd, "out"), { recursive: true });
  const before = installed();
  const env = { XDG_CACHE_HOME: join(cwd, "cache"), MPICC: join(cwd, "counting-mpicc") };
  for (const _ of ["first use", "second use"])
    expect(mpirun(4, MAIN, { cwd, env })).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(cwd, "compiled"), "utf8")).toBe("run\n");
  expect(readdirSync(join(cwd, "cache/catalyze"))).toHaveLength(1);
  expect(readdirSync(join(cwd, "results/iso"))).toHaveLength(4);
  expect(installed()).toEqual(before);
});

test("a cache that cannot be made gives way to the temporary folder", () => {
  const cwd = site("parallel");
  const env = { XDG_CACHE_HOME: join(cwd, "main.mjs"), TMPDIR: cwd };
  expect(mpirun(2, MAIN, { cwd, env }).status).toBe(0);
  expect(readdirSync(join(cwd, `catalyze-cache-${process.getuid()}`))).toHaveLength(1);
});

test.each([
  ["a runtime without MPI", "serial", {}, /2 ranks were launched, but this runtime has no MPI/],
  ["a missing compiler", "parallel", { MPICC: "no-such-cc" }, /there is no "no-such-cc"[\s\S]*compile\.sh/],
  ["a compiler that fails", "parallel", { MPICC: "false" }, /did not compile/],
])("%s is an error, and not several serial runs", (_, runtime, env, message) => {
  const cwd = site(runtime);
  const { status, stderr } = mpirun(2, MAIN, { cwd, env: { ...env, XDG_CACHE_HOME: join(cwd, "cache") } });
  expect(stderr).toMatch(message);
  expect(status).not.toBe(0);
  expect(existsSync(join(cwd, "results"))).toBe(false);
});

test("`catalyze run` refuses a runtime without MPI, and an addon that cannot load", () => {
  const run = (cwd) => mpirun(2, [...CATALYZE, "run", "pipeline.json", "--runtime", "out"], { cwd });
  expect(run(site("serial"))).toMatchObject({ status: 2, stderr: expect.stringContaining("-i mpi") });
  const cwd = site("parallel");
  writeFileSync(join(cwd, "out/mpi/addon.node"), "not a library");
  expect(run(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot be loaded") });
});

test("under a launcher that tells each rank only its number, the ranks ask MPI", () => {
  const cwd = site("parallel");
  // Both MPIs find their world without these.
  const script = 'unset OMPI_COMM_WORLD_SIZE MPI_LOCALNRANKS; exec "$@"';
  const pmiPort = IS_MPICH ? ["-pmi-port"] : [];
  expect(mpirun(3, [...pmiPort, "sh", "-c", script, "sh", ...MAIN], { cwd })).toMatchObject({ status: 0 });
  expect(readdirSync(join(cwd, "results/iso"))).toHaveLength(3);
});

test("an addon of another MPI, which finds each rank alone, is an error", () => {
  const { stderr } = mpirun(1, MAIN, { cwd: site("parallel"), env: { CATALYZE_RANKS: "4" } });
  expect(stderr).toContain("4 ranks were launched, but MPI finds this one alone");
});

test.each([
  ["throws", 'throw new Error("the solver diverged")', /the solver diverged/],
  ["exits as if all were well", "process.exit(0)", /the rank before this one has ended/],
])("a rank that %s between steps ends the job", (_, statement, message) => {
  const { status, stderr } = mpirun(3, MAIN, { cwd: site("parallel", `if (rank === 1) ${statement};`) });
  expect(stderr).toMatch(message);
  expect(status).not.toBe(0);
});
