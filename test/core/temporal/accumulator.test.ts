import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { floats } from "../../../core/authoring.ts";
import {
  Calculator,
  CSVWriter,
  DataDescription,
  GroupDatasets,
  image,
  Processor,
  table,
  XMLWriter,
} from "../../../core/index.ts";
import { lineAt, rowsIn, runOn, Sum, stepsFrom, sumWith } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const sumsIn = (folder, name) => rowsIn(folder, name).map((row) => row.at(-1));
const total = (steps) => [steps.reduce((a, b) => a + b), steps.reduce((a, b) => a + b * b, 0), steps.length];

test("it samples every step, however seldom its writer is due", () => {
  const folder = scratch();
  expect(
    runOn(folder, CSVWriter(Sum("input"), { fileName: "sum_%t", frequency: 20 }), stepsFrom(0, 60)),
  ).toEqual([]);
  expect(sumsIn(folder, "sum_20.csv")).toEqual(total(stepsFrom(0, 20)));
  expect(sumsIn(folder, "sum_60.csv")).toEqual([1830, 73810, 61]);
});

test("it keeps its own schedule and condition, and its writers wait for the first sample", () => {
  const folder = scratch();
  const sum = Sum("input", { frequency: 3, startStep: 4, endStep: 16, when: "step != 10" });
  expect(runOn(folder, CSVWriter(sum, { fileName: "sum_%t", frequency: 2 }), stepsFrom(0, 20))).toEqual([]);
  expect(existsSync(join(folder, "sum_2.csv"))).toBe(false);
  expect(sumsIn(folder, "sum_8.csv")).toEqual(total([4, 7]));
  expect(sumsIn(folder, "sum_20.csv")).toEqual(total([4, 7, 13, 16]));
});

test("a forced step adds no sample, and nor does a step that is run twice", () => {
  const outputDirectory = scratch();
  const processor = new Processor({ outputDirectory, strict: true });
  processor.addPipeline(CSVWriter(Sum("input", { frequency: 2 }), { fileName: "sum_%t", frequency: 100 }));
  for (const [step, forceOutput] of [[0], [1], [2], [2, true], [3, true]])
    processor.process({ step, forceOutput }, () => lineAt(step));
  expect(sumsIn(outputDirectory, "sum_3.csv")).toEqual(total([0, 2]));
});

test("the simulation is asked for its grid on the steps of the samples, with the arrays that they need", () => {
  const processor = new Processor({ outputDirectory: scratch() });
  processor.addPipeline(
    CSVWriter(sumWith({ carries: () => ["p"] })("input", { frequency: 2 }), {
      fileName: "sum",
      startStep: 9,
    }),
  );
  const description = new DataDescription();
  const asked = stepsFrom(0, 2).map((step) => {
    description.setTimeData(step, step);
    return [processor.requestDataDescription(description), description.input().fields];
  });
  expect(asked).toEqual([
    [true, ["p"]],
    [false, []],
    [true, ["p"]],
  ]);
});

test("a filter before it runs once in a step, also when a writer reads that too", () => {
  const runs = [];
  const doubled = Calculator("input", { function: "2 * p", resultArrayName: "p" });
  const writers = [CSVWriter(Sum(doubled), { fileName: "sum" }), XMLWriter(doubled, { fileName: "doubled" })];
  runOn(scratch(), writers, [0, 1], { onTiming: (id) => runs.push(id) });
  expect(runs.filter((id) => id === "Calculator")).toHaveLength(2);
});

test("arrays of the simulation and of the context last once they are in its state", () => {
  const points = 5000;
  const values = new Float64Array(points);
  const FirstAndLast = sumWith({
    sample: (input, before, _, context) => ({
      first: before?.first ?? floats(input.pointData[0], context),
      ones: before?.ones ?? context.empty(Float64Array, points).fill(1),
      scratch: context.empty(Float64Array, points).fill(7).length,
    }),
    result: ({ first, ones }) => table({ sum: Float64Array.of(first[0], ones[0]) }),
  });
  const folder = scratch();
  const gridAt = (step) => image({ dimensions: [points], pointData: { p: values.fill(step) } });
  runOn(folder, CSVWriter(FirstAndLast("input"), { fileName: "kept_%t" }), [3, 4, 5], { gridAt });
  expect(sumsIn(folder, "kept_5.csv")).toEqual([3, 1]);
});

test("after a sample has failed, no writer passes the old figures off as those so far", () => {
  const Picky = sumWith({
    sample(_, count = 0, __, { step }) {
      if (step === 2) throw new Error("The grid has changed.");
      return count + 1;
    },
    result: (count) => table({ count: Float64Array.of(count) }),
  });
  const folder = scratch();
  const messages = runOn(folder, CSVWriter(Picky("input"), { fileName: "n_%t" }), [0, 1, 2]);
  expect(messages).toEqual(["Sum failed at step 2: The grid has changed."]);
  expect(existsSync(join(folder, "n_2.csv"))).toBe(false);
});

describe("at the end", () => {
  test("it gets a last call, with or without a writer", () => {
    const seen = [];
    const Told = sumWith({ finalize: (sums, _, { step }) => seen.push([step, ...sums]) });
    runOn(scratch(), Told("input"), stepsFrom(1, 3));
    expect(seen).toEqual([[3, 6, 14, 3]]);
  });

  test.each([false, true])(
    "writeAtEnd writes all samples, with backgroundWriting: %s",
    (backgroundWriting) => {
      const folder = scratch();
      const sum = Sum("input", { writeAtEnd: true });
      const writers = [CSVWriter, XMLWriter].map((Writer) =>
        Writer(sum, { fileName: "sum_%t", frequency: 10 }),
      );
      expect(runOn(folder, writers, stepsFrom(0, 13), { backgroundWriting })).toEqual([]);
      expect(sumsIn(folder, "sum_13.csv")).toEqual(total(stepsFrom(0, 13)));
      expect(readdirSync(folder)).toContain("sum_13.vtt");
    },
  );

  test("a writer that reads the simulation too says that it is left out", () => {
    const both = GroupDatasets([Sum("input", { writeAtEnd: true }), "input"]);
    expect(runOn(scratch(), XMLWriter(both, { fileName: "both" }), [0])).toEqual([
      expect.stringContaining("is not written at the end"),
    ]);
  });
});

describe("in a script", () => {
  const scriptOf = (sum, nodesOverTime) => ({
    nodesOverTime,
    requestDataDescription: ({ step }) => step % 10 === 0,
    coProcess: (_, context) => context.write(CSVWriter(sum, { fileName: "sum_%t" })),
  });

  test("it samples the steps that the script skips", () => {
    const [folder, sum] = [scratch(), Sum("input")];
    expect(runOn(folder, scriptOf(sum, [sum]), stepsFrom(0, 10))).toEqual([]);
    expect(sumsIn(folder, "sum_10.csv")).toEqual(total(stepsFrom(0, 10)));
  });

  test("one that is not declared is refused, and not sampled now and then", () => {
    expect(runOn(scratch(), scriptOf(Sum("input")), [0])).toEqual([
      expect.stringMatching(/not declared.*nodesOverTime/s),
    ]);
  });

  test("filters and writers take a grid of the script's own, as it is at each step", () => {
    const [folder, mean] = [scratch(), new Float64Array(2)];
    const writer = CSVWriter(
      Calculator(image({ dimensions: [2], pointData: { mean } }), { function: "2 * mean" }),
      {
        fileName: "own_%t",
        addMetaData: false,
      },
    );
    const coProcess = ({ step }, context) => context.write(mean.fill(step) && writer);
    expect(runOn(folder, { coProcess }, [1, 2])).toEqual([]);
    expect(rowsIn(folder, "own_2.csv")).toEqual([
      [2, 4],
      [2, 4],
    ]);
  });

  test("a grid of its own is checked like the simulation's", () => {
    const grid = { ...lineAt(0), extent: [0, 5, 0, 0, 0, 0] };
    const coProcess = (_, context) => context.write(XMLWriter(grid, { fileName: "own" }));
    expect(runOn(scratch(), { coProcess }, [0])).toEqual([
      expect.stringMatching(/The given data failed.*"p"/s),
    ]);
  });
});
