import { spawn } from "node:child_process";
import { existsSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { contentsOf } from "../../support/slim.ts";
import { arraysOf, built, PYTHON, saving, simulate, source } from "./run.ts";
import { BAD_CALL, BAD_PIPELINE, NO_RUNTIME, STEP_FAILED, sharedFailures, steps, writer } from "./steps.ts";

test.each([
  [{ frequency: 4 }, [0, 4, 8]],
  [{ frequency: 3, startStep: 2, endStep: 8 }, [2, 5, 8]],
  [{ startTime: 0.3, endTime: 0.6 }, [3, 4, 5, 6]],
  [{ timeInterval: 0.3 }, [0, 3, 6, 9]],
])("%j is due on its steps, and the grid is asked for once", (schedule, due) => {
  const { stepsOf, written } = steps({ nodes: { save: writer(schedule) } }, 10);
  expect([stepsOf("coprocess"), stepsOf("grid"), written.length]).toEqual([due, due.slice(0, 1), due.length]);
});

test("after the first three, an idle step does not reach the runtime, so its end shows on the next due step", () => {
  const { failures } = steps({ nodes: { save: writer({ frequency: 5 }) } }, 6, ["kill-later"], {
    env: { CATALYZE_RESTARTS: "0" },
  });
  expect(failures[0].map(({ call, step }) => `${call} ${step}`)).toEqual(["request 5", "finalize 0"]);
});

test("a script is asked once on each step, also when a grid comes", () => {
  const script = `let asked = 0;
    export const requestDataDescription = () => asked++ % 2 === 0;
    export const coProcess = ({ step }, context) => console.log(step, ...context.range("input", "u"));`;
  expect(steps(script, 5).stdout).toBe("0 0 0\n2 2 2\n4 4 4\n");
});

test.each([
  [1, ["overlap"], true],
  [3, ["overlap", "threads"], true],
  [3, ["overlap"], false],
])("on %i ranks with %j, arrays may change once coprocess returns", (ranks, words, overlaps) => {
  const run = steps(saving("input"), 3, words, { ranks });
  expect([sharedFailures(run), run.stepsOf("overlaps").length > 0]).toEqual([[], overlaps]);
  for (const step of [0, 1, 2]) {
    const { u } = arraysOf(run.read(`input_${step}.${ranks > 1 ? "p" : ""}vti`).pointData);
    expect(u).toEqual(Array(4 * (ranks + 1)).fill(step));
  }
});

test("with overlap, coprocess returns while its step still runs, and a later call returns the failure", () => {
  const script = `import { existsSync } from "node:fs";
    export function coProcess(description, context) {
      while (!existsSync("released"));
      throw new Error("range " + context.range("input", "u"));
    }`;
  const failures = sharedFailures(steps(script, 1, ["overlap", "threads", "release"], { ranks: 2 }));
  expect(failures).toMatchObject([{ call: "finalize", status: STEP_FAILED }]);
  expect(failures[0].message).toContain("range 0,0");
});

test("a file that one rank cannot read, and a field that one gets wrong, fail all alike and only then", () => {
  const run = steps(saving("input"), 3, ["lost-file", "short-field"], { ranks: 3 });
  const failures = sharedFailures(run);
  expect(failures.map(({ status }) => status)).toEqual([BAD_PIPELINE, STEP_FAILED]);
  expect(failures[0].message).toMatch(/lost\.json.*on rank 1/s);
  expect(failures[1].message).toMatch(/step 1.*"u" has 7 tuples.*on rank 1/s);
  expect(run.written).toEqual(["input_0.pvti", "input_2.pvti"]);
});

test("a rank with no memory for a message leaves no other waiting", () => {
  const field = { type: "Wavelet", wholeExtent: [0, 199, 0, 199, 0, 199] };
  const gather = {
    type: "XMLWriter",
    input: "field",
    fileName: "all",
    numberOfFiles: 1,
    compressorType: "None",
    startStep: 1,
  };
  const env = { ASAN_OPTIONS: "detect_leaks=0:allocator_may_return_null=1" };
  const { failures, stderr } = steps({ nodes: { field, gather } }, 3, ["cramped", "solve"], {
    ranks: 3,
    env,
  });
  for (const own of failures) {
    expect(own.map(({ call, status }) => `${call} ${status}`)).toEqual(
      ["coprocess", "request", "finalize"].map((call) => `${call} ${NO_RUNTIME}`),
    );
  }
  expect(stderr).toMatch(/Rank 0 cannot communicate: .*memory/i);
});

test("a runtime with no memory for a message says so and ends, before it takes the rest for frames", () => {
  const files = {
    "full.cjs": `globalThis.ArrayBuffer = new Proxy(ArrayBuffer, {
      construct: (Real, [size]) => new Real(size > 1e6 && globalThis.isFull ? -1 : size) });`,
    "script.mjs": `export function coProcess(description, { rank }) {
      globalThis.isFull = rank === 0;
      if (rank === 1) throw new Error("x".repeat(2e6));
    }`,
  };
  const run = steps("", 1, [], { ranks: 2, files, env: { NODE_OPTIONS: "--require ./full.cjs" } });
  expect(sharedFailures(run)[0]).toMatchObject({ call: "coprocess", status: STEP_FAILED });
  expect(run.stderr).toMatch(/A message of \d+ bytes is too large/);
});

test("a pipeline's file is found from the folder that the simulation has moved to, and outputs stay put", () => {
  const files = { "pipeline.json": saving("other"), "case/pipeline.json": saving("input") };
  const { failures, written } = steps({}, 1, ["move"], { files });
  expect([failures, written]).toEqual([[[]], ["input_0.vti"]]);
});

test("Live reserves few addresses, so that a job under ulimit -v can have it", () => {
  const script = `import { readFileSync } from "node:fs";
    export const coProcess = () => console.log(readFileSync("/proc/self/statm", "utf8"));`;
  const pagesWith = (CATALYZE_LIVE) => {
    const env = { CATALYZE_LIVE, CATALYZE_LIVE_WAIT: "1", MALLOC_ARENA_MAX: "1" };
    return Number.parseInt(steps(script, 1, [], { env }).stdout, 10);
  };
  expect(pagesWith("nobody.json") / pagesWith("0")).toBeLessThan(1.4);
});

test("a runtime that cannot start on one rank fails on all, and the run goes on", () => {
  const failures = sharedFailures(steps(saving("input"), 1, ["no-node"], { ranks: 3 }));
  expect(failures.map(({ call }) => call)).toEqual(["initialize", "add", "request", "finalize"]);
  expect(failures[0].message).toMatch(/On rank 1: "\.\/no-such-node" cannot be started.*CATALYZE_NODE/s);
});

test("a folder that holds no runtime is named", () => {
  const { failures, stderr } = steps(saving("input"), 1, [], { env: { CATALYZE_RUNTIME: "nowhere" } });
  expect(failures[0][0]).toMatchObject({ call: "initialize", status: NO_RUNTIME });
  expect(stderr).toMatch(/nowhere\/index\.mjs.*-i native/s);
});

test("a rank that finalizes early leaves no other waiting", () => {
  const { failures } = steps(saving("input"), 3, ["leave"], { ranks: 3 });
  for (const own of failures) expect(own[0].message).toContain("out of step");
});

test("ranks that would each run alone are refused", () => {
  const { failures, written } = steps(saving("input"), 1, [], { env: { OMPI_COMM_WORLD_SIZE: "4" } });
  expect([failures[0][0].status, written]).toEqual([BAD_CALL, []]);
  expect(failures[0][0].message).toContain("one of 4 ranks");
});

test("the signals that warn a job leave the runtime working, with no debugger", () => {
  const { failures, written, stderr } = steps(saving("input"), 3, ["warn"]);
  expect([failures, written.length, stderr]).toEqual([[[]], 3, ""]);
});

test("the runtime has nothing of a rank's, and leaves the simulation's output blocking", () => {
  const script = `import { readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
    export function coProcess(description, { rank }) {
      console.log("hello");
      const link = (name) => { try { return readlinkSync("/proc/self/fd/" + name); } catch { return ""; } };
      const flags = /flags:\\s*(\\d+)/.exec(readFileSync("/proc/self/fdinfo/1", "utf8"))[1];
      const files = readdirSync("/proc/self/fd").filter((name) => name > 2).map(link);
      writeFileSync(rank + ".json", JSON.stringify({ variables: Object.keys(process.env), files, flags }));
    }`;
  const { variables, files } = JSON.parse(steps(script, 1, [], { ranks: 2 }).text("1.json"));
  expect(variables).toContain("PATH");
  // The runtime shares the cores out by this one.
  expect(variables.filter((name) => /MPI_|PMI/.test(name) && !/LOCAL(_SIZE|NRANKS)$/.test(name))).toEqual([]);
  expect(files.filter((file) => /^socket|^\/dev\/shm|ompi/.test(file))).toHaveLength(1);
  const NONBLOCK = 0o4000;
  expect(Number.parseInt(JSON.parse(steps(script, 1).text("0.json")).flags, 8) & NONBLOCK).toBe(0);
});

test("shared memory is private and nameless, a waiting simulation sleeps, and its death ends a busy runtime", async () => {
  const script = `import { writeFileSync } from "node:fs";
    export function coProcess() { writeFileSync("id", process.pid + "\\n"); for (;;); }`;
  const cwd = scratch({ "spin.mjs": script });
  const simulation = spawn(built("steps"), ["spin.mjs", "{}", "1", "no-mpi"], { cwd, stdio: "ignore" });
  onTestFinished(() => void simulation.kill("SIGKILL"));
  const patiently = (check) => vi.waitFor(check, { timeout: 30_000 });
  const id = await patiently(() => /^(\d+)\n/.exec(readFileSync(join(cwd, "id"), "utf8"))[1]);
  const stateOf = (process) => /\) (\w)/.exec(readFileSync(`/proc/${process}/stat`, "utf8"))[1];

  await patiently(() => expect(stateOf(simulation.pid)).toBe("S"));
  const { mode, nlink } = statSync(`/proc/${id}/fd/4`);
  expect([readlinkSync(`/proc/${id}/fd/4`), mode & 0o777, nlink]).toEqual([
    "/memfd:catalyze (deleted)",
    0o600,
    0,
  ]);
  // With Fast the mapping lies in the arena, where it is private as well as read-only.
  expect(readFileSync(`/proc/${id}/maps`, "utf8").match(/\S+(?=( \S+){3} +\/memfd:catalyze)/g)).toEqual([
    "r--p",
  ]);

  simulation.kill("SIGKILL");
  await patiently(() => expect(!existsSync(`/proc/${id}`) || stateOf(id) === "Z").toBe(true));
});

describe("with background writing", () => {
  const listed = (run) => Array.from(run.text("input.pvd").matchAll(/file="(.*?)"/g), ([, file]) => file);

  test.each([[[]], [["overlap", "threads"]]])(
    "three ranks write what they would without it, with %j",
    (words) => {
      const pipeline = {
        nodes: { save: writer({ frequency: 2 }), few: writer({ fileName: "few_%t", numberOfFiles: 1 }) },
      };
      const [plain, queued] = [[], ["background", "wait"]].map((own) =>
        steps(pipeline, 5, [...words, ...own], { ranks: 3 }),
      );
      expect([sharedFailures(queued), queued.stderr]).toEqual([[], ""]);
      expect(listed(queued)).toEqual(["input_0.pvti", "input_2.pvti", "input_4.pvti"]);
      const outputs = ({ cwd }) => Object.entries(contentsOf(cwd)).filter(([name]) => !name.endsWith(".log"));
      expect(outputs(queued)).toEqual(outputs(plain));
    },
  );

  test.each([
    ["its writer's next step", 1, 3, [], /^coprocess 1$/],
    ["an idle step", 1000, 60, ["slow"], /^coprocess [1-9]\d?$/],
    ["catalyze_wait", 1000, 3, ["overlap", "threads", "wait"], /^wait 1$/],
    ["catalyze_finalize", 1000, 1, [], /^finalize 0$/],
  ])(
    "a piece that one rank cannot write fails %s on all, and gets no summary",
    (_, frequency, count, words, call) => {
      const pipeline = { nodes: { save: writer({ frequency }) } };
      const files = { "pipeline.json": pipeline, "input_0/input_0_1.vti/occupied": "" };
      const run = steps(pipeline, count, ["background", ...words], { ranks: 3, files });
      const [failure, ...others] = sharedFailures(run);
      expect([`${failure.call} ${failure.step}`, failure.status, others]).toEqual([
        expect.stringMatching(call),
        STEP_FAILED,
        [],
      ]);
      expect(failure.message).toMatch(/input_0_1.vti .*"save".* step 0 in the background.*\(on rank 1\)/);
      const later = frequency === 1 ? ["input_1.pvti", "input_2.pvti"] : [];
      expect([run.written, existsSync(join(run.cwd, "input.pvd")) ? listed(run) : []]).toEqual([
        later,
        later,
      ]);
    },
  );

  test("Python has the options, and waits", () => {
    const run = simulate([PYTHON, source("background.py")]);
    expect(run.stdout).toBe("The queue for writing in the background cannot have -1 megabytes.\n2\n3\n");
    expect(new Set(arraysOf(run.read("u_1.vti").pointData).u)).toEqual(new Set([1]));
  });

  test("Fortran has the options, and waits", () => {
    const run = simulate([built("consumer/background")], { files: { "pipeline.json": saving("input") } });
    expect(run.stdout).toBe(`${BAD_CALL}\nF\nT\n`);
  });
});
