import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import {
  CSVWriter,
  image,
  multiBlock,
  multiPiece,
  PlotDataOverTime,
  ProbePoints,
  polyData,
  table,
} from "../../../../core/index.ts";
import { orderStatistics } from "../../../../core/kernels/arrays/order-statistics.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { follow, range } from "../../../support/over-time.ts";
import { onRanks } from "../../../support/ranks.ts";
import { outputsIn, runOn } from "../../../support/restarts.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const EACH = { onlyReportSelectionStatistics: false };
const lineOf = (f) => image({ dimensions: [f.length], pointData: { f } });
const history = (settings, last, gridAt, options = {}) =>
  follow(PlotDataOverTime("input", settings), range(0, last), gridAt, {
    outputDirectory: scratch(),
    ...options,
  })[0];
/** One column of each table, by the table's name. */
const columns = ({ blocks }, column) =>
  Object.fromEntries(blocks.map(({ name, data }) => [name, valuesOf(data, column, "ROWS")]));

test("the figures of each block are those that ParaView 5.11 gives", () => {
  const powers = (count) => lineOf(range(0, count - 1).map((at) => 2 ** at));
  const output = history({}, 0, () => multiBlock([1, 2, 3, 5, 6, 7].map(powers)));
  const figures = ["q1", "med", "q3", "std"].map((figure) =>
    Object.values(columns(output, `${figure}(f)`)).flat(),
  );
  expect(output.blocks.map(({ name }) => name)).toEqual(range(1, 6).map((index) => `block=${index}`));
  expect(figures).toEqual([
    [1, 1, 1, 1.5, 2, 2],
    [1, 1.5, 2, 4, 6, 8],
    [1, 2, 3, 8, 16, 24],
    [0, Math.SQRT1_2, 1.527525232, 6.099180273, 11.861703082, 22.937804105].map((value) =>
      expect.closeTo(value, 8),
    ),
  ]);
});

test("each sample adds a row, with components, lengths and coordinates, and without NaN", () => {
  const gridAt = (step) =>
    multiPiece([withFields(VOLUMES.image(1), { v: (x) => [3 * step, 4 * step, x > 0 ? Number.NaN : 0] })]);
  const output = history({ frequency: 2 }, 4, gridAt);
  const of = (name) => columns(output, name).stats;
  expect(
    ["TimeStep", "Time", "N", "sum(v (0))", "max(v (Magnitude))", "avg(v (2))", "min(X)"].map(of),
  ).toEqual([
    [0, 2, 4],
    [0, 0.5, 1],
    [8, 8, 8],
    [0, 48, 96],
    [0, 10, 20],
    [0, 0, 0],
    [-1, -1, -1],
  ]);
  expect(columns(history({ fieldAssociation: "Cells" }, 0, gridAt), "N")).toEqual({ stats: [1] });
});

test("a column that comes late, or goes, is NaN where it had no value, and old rows can be dropped", () => {
  const gridAt = (step) => table({ f: [step], ...(step === 3 && { g: [7] }) });
  const output = history({ maximumNumberOfSamples: 3 }, 4, gridAt);
  expect([columns(output, "avg(f)").stats, columns(output, "avg(g)").stats]).toEqual([
    [2, 3, 4],
    [Number.NaN, 7, Number.NaN],
  ]);
});

test("each point can have its own table, and is found again by its place or its id", () => {
  const cloud = (xs, step, pointData = {}) =>
    polyData({
      points: xs.flatMap((x) => [x, 0, 0]),
      pointData: { f: xs.map((x) => 10 * x + step), ...pointData },
    });
  const shuffled = history(EACH, 1, (step) => cloud(step ? [2, 1] : [1, 2], step));
  expect(columns(shuffled, "f")).toEqual({ "id=0": [10, 11], "id=1": [20, 21] });
  expect(columns(shuffled, "Point Coordinates")["id=1"]).toEqual([2, 0, 0, 2, 0, 0]);
  expect(
    columns(
      history(EACH, 1, (step) => cloud([1 + step, 5], 0)),
      "f",
    ),
  ).toEqual({ "id=0": [10, 20], "id=1": [50, 50] });

  const onWarning = vi.fn();
  const named = (step) =>
    cloud([1, 2], step, { id: { values: Int32Array.from(step ? [8, 9] : [7, 8]), active: "globalIds" } });
  const output = history(EACH, 1, named, { onWarning });
  expect(columns(output, "f")).toEqual({ "gid=7": [10, Number.NaN], "gid=8": [20, 11] });
  expect(columns(output, "vtkValidPointMask")["gid=7"]).toEqual([1, 0]);
  expect(onWarning.mock.calls[0][0].reason).toMatch(/get no table/);
  expect(() => history(EACH, 1, (step) => cloud(range(0, step), 0))).toThrow(
    /cannot be matched with the 1 before/,
  );
});

test("a CSV history gets each row once, step by step, also across a restart between two writes", () => {
  const probes = ProbePoints("input", {
    points: [
      [0, 0, 0],
      [1, 0, 0],
    ],
    names: ["a", "b"],
  });
  const choice = { chooseArraysToWrite: true, rowDataArrays: ["p"] };
  const pipeline = CSVWriter(PlotDataOverTime(probes, EACH), { fileName: "probes", frequency: 3, ...choice });
  const [whole, broken] = [scratch(), scratch()];
  expect(runOn(whole, pipeline, range(0, 6))).toEqual([]);
  const rows = range(0, 6).flatMap((step) => [
    `${step},${step / 4},"a",${step}`,
    `${step},${step / 4},"b",${step * step}`,
  ]);
  expect(readFileSync(join(whole, "probes.csv"), "utf8").split("\n")).toEqual([
    '"TimeStep","Time","Block","p"',
    ...rows,
    "",
  ]);
  expect([
    runOn(broken, pipeline, range(0, 6), { saves: [4] }),
    runOn(broken, pipeline, range(5, 6)),
  ]).toEqual([[], []]);
  expect(outputsIn(broken)).toEqual(outputsIn(whole));
});

test("the k-th smallest of numbers on several ranks is that of their sorted list", () => {
  const awkward = fc.array(fc.double({ noNaN: true }), { minLength: 1, maxLength: 5 });
  const property = fc.property(awkward, fc.nat(2999), fc.boolean(), (some, place, repeats) => {
    const all = Float64Array.from(
      { length: 3000 },
      (_, at) => (repeats || at < some.length ? some[at % some.length] : Math.sin(at)) + 0,
    );
    const places = [0, place, 1500, 2999];
    const found = onRanks(2, (communicator) =>
      orderStatistics(communicator.rank ? all.subarray(700) : all.subarray(0, 700), 3000, places, {
        ...heap,
        communicator,
      }),
    );
    const sorted = all.toSorted();
    expect(found).toEqual(Array(2).fill(places.map((at) => sorted[at])));
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
});
