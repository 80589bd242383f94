import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { defineGlobalFilter } from "../../../core/authoring.ts";
import {
  CSVWriter,
  dumpInputs,
  image,
  LineChartView,
  Processor,
  Screenshot,
  table,
  XMLWriter,
} from "../../../core/index.ts";
import { lineAt, outputsIn, rowsIn, runOn, Sum, stepsFrom, sumWith } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const sums = (settings = {}, output = {}) =>
  CSVWriter(Sum("input", settings), { fileName: "sum_%t", frequency: 5, ...output });
const countIn = (folder, name) => rowsIn(folder, name)[2].at(-1);
const saved = (folder) =>
  readdirSync(join(folder, ".checkpoints"))
    .filter((name) => name !== "starts.json")
    .sort();

/** Expects of some runs in one folder what a single one gives. Each run is [steps, saves]. */
function expectUnbroken(make, steps, ...runs) {
  const [whole, broken] = [scratch(), scratch()];
  expect(runOn(whole, make(), steps)).toEqual([]);
  for (const [part, saves] of runs) expect(runOn(broken, make(), part, { saves })).toEqual([]);
  expect(Object.keys(outputsIn(whole)).length).toBeGreaterThan(0);
  expect(outputsIn(broken)).toEqual(outputsIn(whole));
}

describe("a run goes on from a checkpoint", () => {
  test.each([
    ["at the next step", stepsFrom(0, 20), [stepsFrom(0, 13), [7]], [stepsFrom(8, 20)]],
    [
      "at its very step, which is not added twice",
      stepsFrom(0, 20),
      [stepsFrom(0, 13), [10]],
      [stepsFrom(10, 20), [10]],
    ],
    ["that is not the last", stepsFrom(0, 20), [stepsFrom(0, 13), [4, 8, 12]], [stepsFrom(5, 20)]],
    ["twice", stepsFrom(0, 20), [stepsFrom(0, 9), [7]], [stepsFrom(8, 16), [8]], [stepsFrom(9, 20)]],
    [
      "where only every tenth step is offered",
      stepsFrom(0, 90, 10),
      [stepsFrom(0, 60, 10), [40]],
      [stepsFrom(50, 90, 10)],
    ],
    ["without being stopped", stepsFrom(0, 20), [[...stepsFrom(0, 13), ...stepsFrom(8, 20)], [7]]],
  ])("%s", (_, steps, ...runs) => {
    const history = { fileName: "history", timeInterval: 1.3 };
    expectUnbroken(() => [sums(), sums({ frequency: 3, endStep: 6 }, history)], steps, ...runs);
  });

  test("that was saved before the first sample", () => {
    expectUnbroken(
      () => sums({ startStep: 10 }),
      stepsFrom(0, 20),
      [stepsFrom(0, 13), [4]],
      [stepsFrom(5, 20)],
    );
  });

  test("with other ids, a later end and one more pipeline", () => {
    const folder = scratch();
    runOn(folder, sums({ endStep: 12 }), stepsFrom(0, 7), { saves: [7] });
    const renamed = CSVWriter({ ...Sum("input", { endStep: 99 }), id: "other" }, { fileName: "sum_%t" });
    expect(runOn(folder, [sums({ weight: 2 }, { fileName: "new_%t" }), renamed], stepsFrom(8, 15))).toEqual(
      [],
    );
    expect([countIn(folder, "sum_15.csv"), countIn(folder, "new_15.csv")]).toEqual([16, 2 * 8]);
  });

  test("with twins, which differ only in their ends", () => {
    const twins = () => [
      sums({ endStep: 4 }),
      sums({}, { fileName: "all_%t" }),
      sums({}, { fileName: "same_%t" }),
    ];
    expectUnbroken(twins, stepsFrom(0, 20), [stepsFrom(0, 13), [10]], [stepsFrom(11, 20)]);
  });

  test("after it has run step 0 first, with a warning", () => {
    const folder = scratch();
    runOn(folder, sums(), stepsFrom(0, 10), { saves: [5, 10] });
    expect(runOn(folder, sums(), [0, ...stepsFrom(11, 20)])).toEqual([
      expect.stringContaining("checkpoint of step 10"),
    ]);
    expect([countIn(folder, "sum_20.csv"), saved(folder)]).toEqual([21, ["step_10", "step_5"]]);
  });

  test("that a kill caught while it was being replaced", () => {
    const folder = scratch();
    runOn(folder, sums(), stepsFrom(0, 7), { saves: [7] });
    renameSync(join(folder, ".checkpoints/step_7"), join(folder, ".checkpoints/step_7.old"));
    expect(runOn(folder, sums(), stepsFrom(8, 10))).toEqual([]);
    expect(countIn(folder, "sum_10.csv")).toBe(11);
  });

  test("with the state of a script, of an own filter and of dumpInputs", () => {
    const Counter = defineGlobalFilter({
      name: "Counter",
      memory: "negligible",
      properties: {},
      execute: (_, __, context) => table({ n: Float64Array.of(++context.state(() => ({ n: 0 })).n) }),
    });
    function script() {
      const state = { sum: new Float64Array(1) };
      function coProcess({ step }, context) {
        state.sum[0] += step;
        context.write(CSVWriter(table({ sum: state.sum }), { fileName: "own" }));
      }
      return { checkpointState: state, coProcess };
    }
    const counter = () => CSVWriter(Counter("input"), { fileName: "count" });
    for (const make of [script, counter, () => dumpInputs({ timeInterval: 1.3 })])
      expectUnbroken(make, stepsFrom(0, 12), [stepsFrom(0, 10), [7]], [stepsFrom(8, 12)]);
  });
});

describe("without a checkpoint that fits, it says so and replaces no result", () => {
  const both = (settings) => [sums(settings), sums(settings, { fileName: "history" })];
  const part = (folder) => join(folder, ".checkpoints/step_7/rank_0");
  const newer = (folder) => writeFileSync(join(folder, ".checkpoints/step_7/index.json"), '{"version": 2}');
  const flip = (folder) => writeFileSync(part(folder), readFileSync(part(folder)).fill(1, 140, 141));
  const otherGrid = () => image({ dimensions: [1, 3, 1], pointData: { p: Float64Array.of(1, 1, 1) } });

  test.each([
    [
      "there is none",
      { harm: (folder) => rmSync(join(folder, ".checkpoints/step_7"), { recursive: true }) },
      /no checkpoint/,
    ],
    ["it is of an earlier step", { first: 9 }, /no checkpoint of the step before.*these steps: 7/],
    ["the settings differ", { settings: { frequency: 1, startStep: 1 } }, /settings.*differ/],
    ["the grid differs", { gridAt: otherGrid }, /another piece of the grid/],
    ["it was cut short", { harm: (folder) => truncateSync(part(folder), 50) }, /rank_0.*damaged/],
    ["a byte of it has changed", { harm: flip }, /rank_0.*damaged/],
    ["a later release wrote it", { harm: newer }, /cannot read version 2/],
  ])("where %s", (_, { harm, first = 8, settings, gridAt = lineAt }, reason) => {
    const folder = scratch();
    runOn(folder, both(), stepsFrom(0, 13), { saves: [7] });
    const before = outputsIn(folder);
    harm?.(folder);
    const messages = runOn(folder, both(settings), stepsFrom(first, 12), { saves: [12], gridAt });
    expect(messages).toEqual([expect.stringMatching(reason)]);
    expect(messages[0]).toContain(`since_step_${first}/`);
    expect(runOn(folder, both(settings), stepsFrom(13, 15), { gridAt })).toEqual([]);
    expect(outputsIn(folder)).toMatchObject(before);
    expect(countIn(folder, `since_step_${first}/sum_15.csv`)).toBe(16 - first);
  });

  test("a script with a state writes elsewhere too", () => {
    const folder = scratch();
    const script = () => ({
      checkpointState: { steps: 0 },
      coProcess(_, context) {
        const steps = Float64Array.of(++this.checkpointState.steps);
        context.write(CSVWriter(table({ steps }), { fileName: "steps", writeTimeSteps: false }));
      },
    });
    runOn(folder, script(), stepsFrom(0, 7));
    expect(runOn(folder, script(), [8, 9])).toEqual([expect.stringContaining("starts again at step 8")]);
    expect(["steps.csv", "since_step_8/steps.csv"].map((name) => rowsIn(folder, name))).toEqual([
      [[8]],
      [[2]],
    ]);
  });

  test("a new node does not take over the file of one that goes on", () => {
    const folder = scratch();
    runOn(folder, sums(), stepsFrom(0, 12), { saves: [7] });
    const messages = runOn(
      folder,
      [sums({}, { fileName: "moved_%t" }), sums({ weight: 2 })],
      stepsFrom(8, 10),
    );
    expect([messages.length, countIn(folder, "sum_10.csv"), countIn(folder, "moved_10.csv")]).toEqual([
      1, 11, 11,
    ]);
  });

  test("a script that goes back to the start has its first state again", () => {
    const [state, seen] = [{ steps: 0 }, []];
    runOn(scratch(), { checkpointState: state, coProcess: () => seen.push(++state.steps) }, [0, 1, 2, 0, 1]);
    expect(seen).toEqual([1, 2, 3, 1, 2]);
  });

  test("a strict processor throws", () => {
    const folder = scratch();
    runOn(folder, sums(), stepsFrom(0, 7));
    expect(() => runOn(folder, sums(), [8], { strict: true })).toThrow(/starts again at step 8/);
  });

  test("a writer with an absolute name stops", () => {
    const folder = scratch();
    const writer = () => sums({}, { fileName: join(folder, "mean.csv"), writeTimeSteps: false });
    runOn(folder, writer(), stepsFrom(0, 7));
    expect(runOn(folder, writer(), stepsFrom(8, 10)).at(-1)).toMatch(
      /would replace the results of an earlier run/,
    );
    expect(countIn(folder, "mean.csv")).toBe(6);
  });

  test("a chart over time moves only the picture that it would replace", () => {
    const folder = scratch();
    function shots() {
      const chart = LineChartView("input", { overTime: true });
      return ["last.svg", "chart_%t.svg"].map((fileName) => Screenshot(chart, { fileName }));
    }
    runOn(folder, shots(), [0, 1]);
    expect(runOn(folder, shots(), [2], { strict: true })).toEqual([expect.stringContaining("starts again")]);
    expect(Object.keys(outputsIn(folder))).toEqual([
      "chart_0.svg",
      "chart_1.svg",
      "chart_2.svg",
      "last.svg",
      "since_step_2/last.svg",
    ]);
  });

  test("a new run from the start is no restart, and the checkpoints that it passes go", () => {
    const folder = scratch();
    runOn(folder, sums(), stepsFrom(0, 13), { saves: [0, 4, 12] });
    expect(runOn(folder, sums(), stepsFrom(0, 5))).toEqual([]);
    expect([countIn(folder, "sum_5.csv"), saved(folder)]).toEqual([6, ["step_12"]]);
  });
});

describe("checkpoint()", () => {
  test("keeps the last three, or as many as it is told", () => {
    const outputDirectory = scratch();
    runOn(outputDirectory, sums(), stepsFrom(0, 5), { saves: stepsFrom(0, 5) });
    expect(saved(outputDirectory)).toEqual(["step_3", "step_4", "step_5"]);
    const processor = new Processor({ outputDirectory, strict: true });
    expect(() => processor.checkpoint()).toThrow(/no step yet/);
    processor.process({ step: 6 }, () => lineAt(6));
    expect(() => processor.checkpoint({ keep: 0 })).toThrow(/"keep" cannot be 0/);
    expect(processor.checkpoint({ keep: 1 })).toBe(true);
    expect(saved(outputDirectory)).toEqual(["step_6"]);
  });

  test("refuses a state that would not come back as it is", () => {
    const Mapped = sumWith({ sample: () => ({ seen: new Map() }) });
    const folder = scratch();
    expect(runOn(folder, Mapped("input"), [0], { saves: [0] })).toEqual([
      expect.stringMatching(/No checkpoint.*a Map/),
    ]);
    expect(existsSync(join(folder, ".checkpoints/step_0"))).toBe(false);
  });

  test("reports a folder that it cannot write in, and the run goes on", () => {
    const folder = scratch({ ".checkpoints": "a file" });
    const messages = runOn(folder, XMLWriter("input", { fileName: "grid_%t" }), [0, 1], { saves: [0] });
    expect(messages).toEqual([expect.stringContaining("No checkpoint was saved")]);
    expect(existsSync(join(folder, "grid_1.vti"))).toBe(true);
  });
});
