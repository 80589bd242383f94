// Runtimes that die or hang, and what the simulation sees of that.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { arraysOf, built, PYTHON, saving, simulate, source } from "./run.ts";
import { BAD_CALL, NO_RUNTIME, STEP_FAILED, sharedFailures, steps, writer } from "./steps.ts";

const dying = (condition) => `import { XMLWriter } from "catalyze";
  export function coProcess({ step }, context) {
    if (step === 1 && ${condition}) process.kill(process.pid, "SIGKILL");
    context.write(XMLWriter("input", { fileName: "input_%t" }));
  }`;

test.each([
  ["on one rank between steps", saving("input"), ["kill-one"], 1],
  ["on all ranks between steps", saving("input"), ["kill-all"], 0],
  ["on one rank while the others are in a collective", dying("context.rank === 2"), [], 2],
  ["on one rank during overlapping work", dying("context.rank === 2"), ["overlap", "threads"], 2],
])(
  "when the runtime is killed %s and may not start again, every rank is told and finishes",
  (_, pipeline, words, rank) => {
    const run = steps(pipeline, 4, words, { ranks: 3, env: { CATALYZE_RESTARTS: "0" } });
    const failures = sharedFailures(run);
    const told = `${NO_RUNTIME} On rank ${rank}: The runtime was ended by signal 9 (Killed), in step 1.`;
    expect(new Set(failures.map(({ status, message }) => `${status} ${message}`))).toEqual(new Set([told]));
    expect(failures.slice(-2).map(({ call }) => call)).toEqual(["request", "finalize"]);
    expect([run.written, run.stderr.match(/catalyze:/g).length]).toEqual([["input_0.pvti"], 1]);
  },
);

const stepsIn = ({ written }) => written.map((name) => Number(/\d+/.exec(name)[0])).sort((a, b) => a - b);

describe("a lost runtime is started again", () => {
  test.each([
    ["between steps, which costs no output", saving("input"), ["kill-one"], [0, 1, 2, 3], 0],
    ["within a step, which fails", dying("context.rank === 2"), [], [0, 2, 3], 1],
    ["during overlapping work", dying("context.rank === 2"), ["overlap", "threads"], [0, 2, 3], 0],
  ])("%s", (_, pipeline, words, expected, failed) => {
    const run = steps(pipeline, 4, words, { ranks: 3 });
    expect(sharedFailures(run).map(({ status }) => status)).toEqual(new Array(failed).fill(STEP_FAILED));
    expect([stepsIn(run), run.text("input.pvd").match(/<DataSet/g).length]).toEqual([
      expected,
      expected.length,
    ]);
    expect(run.stderr).toMatch(/^catalyze: On rank \d: .*signal 9.*\n.*restart 1 of at most 3\.\n$/);
    // The simulation gave its grid just once.
    expect([run.stepsOf("grid"), arraysOf(run.read("input_3/input_3_2.vti").pointData).u[0]]).toEqual([
      [0],
      3,
    ]);
  });

  test("three times at most", () => {
    const script = "export function coProcess({ step }) { if (step % 2) process.exit(3); }";
    const run = steps(script, 9);
    const told = run.failures[0].map(({ step, status }) => [step, status]);
    expect(told.slice(0, 5)).toEqual([
      [1, STEP_FAILED],
      [3, STEP_FAILED],
      [5, STEP_FAILED],
      [7, NO_RUNTIME],
      [8, NO_RUNTIME],
    ]);
    expect(run.stderr).toMatch(/status 3, in step 7.*Nothing more is co-processed\.\n$/s);
  });

  test("with its steered values, its last checkpoint and its costs", () => {
    const run = simulate([PYTHON, source("comeback.py")], {
      ranks: 2,
      files: {
        "pipeline.json": {
          nodes: {
            mean: { type: "TemporalStatistics", input: "input" },
            log: { type: "CSVWriter", input: "mean", fileName: "mean", fieldAssociation: "Cell Data" },
          },
        },
        "steer.mjs": `export function coProcess({ step }, { steering }) {
      if (step === 1) steering.set("gain", 7);
      if (step === 6) process.exit(1);
      if (step === 8) steering.set("gain", steering.get("gain") + 1);
    }`,
      },
    });
    expect(run.stdout).toBe("1.0 7.0 7.0 7.0 7.0 7.0 7.0 7.0 8.0\n");
    expect(run.stderr).toMatch(
      /"mean".* goes on from the checkpoint of step 3, and lacks the steps between that and 7/,
    );
    const means = new Map(run.rows("mean.csv").map((row) => [row.TimeStep, row.u_average]));
    expect([means.get(5), means.get(8)]).toEqual([2.5, expect.closeTo((0 + 1 + 2 + 3 + 7 + 8) / 6, 12)]);
    expect(JSON.parse(run.text("costs.json")).nodes.find(({ id }) => id === "log").runs).toBe(8);
  });
});

describe("a time limit", () => {
  const hanging = (rank) => `import { Calculator, XMLWriter } from "catalyze";
    export function coProcess({ step }, context) {
      const data = { ...context.data("input") };
      if (step === 1 && context.rank === ${rank}) Object.defineProperty(data, "pointData", { get() { for (;;); } });
      context.write(XMLWriter(data, { fileName: "input_%t" }));
    }`;

  test("ends a step that hangs on one rank, names the node, and lets the solver go on", () => {
    const run = steps(hanging(1), 3, ["solve"], { ranks: 2, env: { CATALYZE_TIME_LIMIT: "3" } });
    const message =
      "On rank 1: The runtime was ended at its time limit of 3 seconds, in step 1, while The given data was running.";
    expect(sharedFailures(run)).toEqual([{ call: "coprocess", step: 1, status: STEP_FAILED, message }]);
    expect(stepsIn(run)).toEqual([0, 2]);
  });

  test("does not count the time for which one rank's solver is late", () => {
    const run = steps(saving("input"), 2, ["late"], { ranks: 2, env: { CATALYZE_TIME_LIMIT: "3" } });
    expect([sharedFailures(run), stepsIn(run)]).toEqual([[], [0, 1]]);
  });

  test("is not needed for a slow step to get one message", () => {
    const script = `export function coProcess(_, { rank }) {
      if (rank === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
    }`;
    const run = steps(script, 2, [], { ranks: 2, env: { CATALYZE_SLOW_STEP: "2" } });
    expect([sharedFailures(run), run.stderr.match(/has waited for 2 seconds/g).length]).toEqual([[], 1]);
  });

  test.each([
    ["CATALYZE_TIME_LIMIT", "10min"],
    ["CATALYZE_RESTARTS", "-1"],
  ])("%s=%s is refused", (name, value) => {
    const [first] = steps(saving("input"), 1, [], { env: { [name]: value } }).failures[0];
    expect(first).toMatchObject({
      status: BAD_CALL,
      message: expect.stringContaining(`${name} is "${value}"`),
    });
  });
});

test("a runtime that is stopped does not outlive its simulation", async () => {
  const script = `import { writeFileSync } from "node:fs";
    export function coProcess() { writeFileSync("id", process.pid + "\\n"); process.kill(process.pid, "SIGSTOP"); }`;
  const cwd = scratch({ "stop.mjs": script });
  const simulation = spawn(built("steps"), ["stop.mjs", "{}", "1", "no-mpi"], { cwd, stdio: "ignore" });
  onTestFinished(() => void simulation.kill("SIGKILL"));
  const patiently = (check) => vi.waitFor(check, { timeout: 30_000 });
  const id = await patiently(() => /^(\d+)\n/.exec(readFileSync(join(cwd, "id"), "utf8"))[1]);
  const state = () =>
    existsSync(`/proc/${id}`) ? /\) (\w)/.exec(readFileSync(`/proc/${id}/stat`, "utf8"))[1] : "Z";
  await patiently(() => expect(state()).toBe("T"));
  simulation.kill("SIGKILL");
  await patiently(() => expect(state()).toBe("Z"));
});

test("memory that was freed is used again, is zero, and does not count against ulimit -f", () => {
  expect(simulate([PYTHON, source("reuse.py")]).stdout).toBe("200 steps\n");
});

test("an idle runtime has at most five threads", () => {
  const run = steps({ nodes: { save: writer() } }, 2, ["count-threads"], { env: { CATALYZE_THREADS: "1" } });
  expect(run.stepsOf("threads")[0]).toBeLessThanOrEqual(5);
});
