import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { BaseProcessor } from "../../../../core/coprocessing/processor.ts";
import { Machine } from "../../../../core/fast/machine.ts";
import { foldSamples } from "../../../../core/filters/temporal/statistics/running-sums.kernel.ts";
import { nextTurn } from "../../../../core/filters/temporal/statistics/spans.ts";
import {
  AverageProfile,
  CSVWriter,
  DataDescription,
  image,
  multiBlock,
  overlappingAmr,
  Processor,
  polyData,
  ResampleToImage,
  TemporalStatistics,
  table,
  unstructuredGrid,
} from "../../../../core/index.ts";
import { WITHOUT_FAST } from "../../../support/engines.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { follow, range } from "../../../support/over-time.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const near = (values, digits = 10) =>
  values.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, digits)));
const namesOf = (arrays) => arrays.map(({ name }) => name);
const lineOf = (pointData) => image({ dimensions: [Object.values(pointData)[0].length], pointData });
const statistics = (settings, last, gridAt, options = {}) =>
  follow(TemporalStatistics("input", settings), range(0, last), gridAt, {
    outputDirectory: scratch(),
    ...options,
  });
/** Of one point that takes these values in turn. */
const ofValues = (settings, values, options = {}) =>
  statistics(settings, values.length - 1, (step) => lineOf({ p: [values[step]] }), options);

test("it gives ParaView's arrays, of points and of cells, and says what they cover", () => {
  const gridAt = (step) =>
    image({
      dimensions: [2],
      pointData: { p: Float32Array.of(step, -2 * step) },
      cellData: { c: [step * step] },
    });
  const [output] = statistics({}, 3, gridAt);
  expect(output.pointData.map(({ name, type }) => [name, type, valuesOf(output, name)])).toEqual([
    ["p_average", "Float32", [1.5, -3]],
    ["p_minimum", "Float32", [0, -6]],
    ["p_maximum", "Float32", [3, -0]],
    ["p_stddev", "Float32", near([Math.sqrt(1.25), Math.sqrt(5)], 6)],
  ]);
  expect(valuesOf(output, "c_average", "CELLS")).toEqual([3.5]);
  expect([valuesOf(output, "NumberOfSamples", "FIELD"), valuesOf(output, "SampledTimes", "FIELD")]).toEqual([
    [4],
    [0, 0.75],
  ]);
});

test("each switch leaves out its array, and a result stays as it is when more samples come", () => {
  const settings = {
    computeAverage: false,
    computeMinimum: false,
    computeTimeOfMaximum: true,
    computeTimeOfMinimum: true,
  };
  const [early, late] = ofValues(settings, [1, 5, 5, 0, 9], { reads: [2, 4] });
  expect(namesOf(late.pointData)).toEqual([
    "p_maximum",
    "p_stddev",
    "p_time_of_minimum",
    "p_time_of_maximum",
  ]);
  const figures = (output) =>
    ["p_maximum", "p_time_of_minimum", "p_time_of_maximum"].flatMap((name) => valuesOf(output, name));
  expect([figures(early), figures(late)]).toEqual([
    [5, 0, 0.25],
    [9, 0.75, 1],
  ]);
});

test("integers, strided arrays and one buffer for each component all count", () => {
  const gridAt = (step) =>
    image({
      dimensions: [2],
      pointData: {
        byte: Uint8Array.of(step, 255),
        long: BigInt64Array.of(BigInt(step), -(2n ** 40n)),
        strided: { values: Float64Array.of(7, step, 7, 7, 2 * step, 7), offset: 1, stride: 3 },
        planar: [Float32Array.of(step, 1), Float32Array.of(2, -step)],
        text: ["a", "b"],
      },
    });
  const [output] = statistics({}, 1, gridAt);
  expect(["byte", "long", "strided", "planar"].map((name) => valuesOf(output, `${name}_average`))).toEqual([
    [0.5, 255],
    [0.5, -(2 ** 40)],
    [0.5, 1],
    [0.5, 2, 1, -0.5],
  ]);
  expect(output.pointData.find(({ name }) => name === "byte_maximum").buffers).toEqual([
    Uint8Array.of(1, 255),
  ]);
  expect(output.pointData).toHaveLength(16);
});

test.each([0, 1, 2])("a NaN in sample %i spoils all figures of its own point only", (spoilt) => {
  const gridAt = (step) => lineOf({ p: [step === spoilt ? Number.NaN : step, 1] });
  const outputs = statistics({ computeTimeOfMaximum: true }, 2, gridAt, { reads: [spoilt, 2] });
  for (const output of outputs)
    expect(output.pointData.map(({ name }) => valuesOf(output, name).map(Number.isNaN))).toEqual(
      Array(5).fill([true, false]),
    );
});

test("a small fluctuation around a large mean survives a million samples", () => {
  const [means, squares, value, none] = [
    Float64Array.of(1e9 - 0.125),
    new Float64Array(1),
    new Float64Array(1),
    new Float64Array(),
  ];
  const factors = new Float64Array(2);
  for (let before = 1; before < 1e6; before++) {
    value[0] = 1e9 + (before % 2 ? 0.125 : -0.125);
    factors[0] = 1 / (before + 1);
    factors[1] = before / (before + 1);
    foldSamples(1, value, none, none, none, factors, 2, means, squares, false, none, none, 0, 1);
  }
  expect(Math.abs(means[0] - 1e9)).toBeLessThan(1e-4);
  expect(Math.sqrt(squares[0] / 1e6)).toBeCloseTo(0.125, 7);
});

test("by time, a sample weighs as much as the step that led to it", () => {
  const timeAt = (step) => [10, 11, 14][step];
  const [first, last] = ofValues({ weighting: "Time" }, [100, 2, 6], { timeAt, reads: [0, 2] });
  expect([valuesOf(first, "p_average"), valuesOf(first, "p_stddev")]).toEqual([[100], [0]]);
  expect(["p_average", "p_stddev", "p_maximum"].flatMap((name) => valuesOf(last, name))).toEqual(
    near([5, Math.sqrt(3), 100]),
  );
  expect(() => ofValues({ weighting: "Time" }, [1, 2], { timeAt: () => 3 })).toThrow(
    /time has gone from 3 to 3/,
  );
});

test("covariances are the Reynolds stresses in VTK's order, and the fluxes", () => {
  const gridAt = (step) =>
    image({
      dimensions: [1],
      pointData: { U: { values: [1, 2, 3].map((part) => 50 + part * step), components: 3 }, T: [-4 * step] },
    });
  const [output] = statistics({ arrays: [], covariances: ["U", ["U", "T"]] }, 1, gridAt);
  const stresses = output.pointData.find(({ name }) => name === "U_covariance");
  expect(stresses.componentNames).toEqual(["XX", "YY", "ZZ", "XY", "YZ", "XZ"]);
  expect(valuesOf(output, "U_covariance")).toEqual([1, 4, 9, 2, 6, 3].map((product) => product / 4));
  expect(valuesOf(output, "U_T_covariance")).toEqual([-1, -2, -3]);
});

describe("a window", () => {
  const covered = (output) =>
    valuesOf(output, "SampledTimes", "FIELD").map((time) => Math.round(1e6 * time) / 1e6);

  test("is whole on the steps of an output with its length", () => {
    const bySteps = ofValues({ windowSteps: 4 }, range(0, 9), { reads: [4, 8, 9], timeAt: (step) => step });
    expect(bySteps.map(covered)).toEqual([
      [1, 4],
      [5, 8],
      [9, 9],
    ]);
    const byTime = ofValues({ windowTime: 1 }, range(0, 8), {
      reads: [4, 7, 8],
      timeAt: (step) => 0.3 * step,
    });
    expect(byTime.map(covered)).toEqual([
      [0.3, 1.2],
      [1.5, 2.1],
      [2.4, 2.4],
    ]);
  });

  test("that slides has the figures of its samples, and forgets a NaN", () => {
    const values = fc.array(
      fc.oneof({ arbitrary: fc.integer({ min: -9, max: 9 }), weight: 12 }, fc.constant(Number.NaN)),
      { minLength: 1, maxLength: 12 },
    );
    const property = fc.property(values, fc.constantFrom(1, 2, 3, 6), (all, windowParts) => {
      const settings = { windowSteps: 6, windowParts, computeTimeOfMaximum: true, covariances: [["p", "p"]] };
      const [output] = ofValues(settings, all, { timeAt: (step) => step });
      const part = 6 / windowParts;
      const first = Math.max(0, Math.ceil((all.length - 1) / part) * part - 5);
      const own = all.slice(first);
      const mean = own.reduce((a, b) => a + b) / own.length;
      const variance = own.reduce((sum, value) => sum + (value - mean) ** 2, 0) / own.length;
      const most = Math.max(...own);
      const expected = [
        mean,
        Math.min(...own),
        most,
        Math.sqrt(variance),
        most * 0 + first + own.indexOf(most),
        variance,
      ];
      expect(output.pointData.flatMap(({ name }) => valuesOf(output, name))).toEqual(near(expected));
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test("holds no more parts than it needs, however long the run", () => {
    const settings = { weighting: "Steps", windowSteps: 10, windowParts: 5 };
    const spans = range(0, 1000).reduce(
      (known, step) => nextTurn(known, { step, time: step }, settings).spans,
      [],
    );
    expect(spans.map(({ samples }) => samples)).toEqual([2, 2, 2, 2, 2]);
  });
});

test.each([Float32Array, Float64Array])(
  "%o gives the same bits in batches by SIMD as one by one in JavaScript",
  (Type) => {
    const gridAt = (step) =>
      lineOf({
        p: new Type(4099).map((_, at) => (at === 97 * step + 5 ? Number.NaN : Math.sin(at * step + at))),
      });
    const outcome = (settings, Kind, ...given) => {
      const outputs = [];
      const node = TemporalStatistics("input", settings);
      const processor = new Kind(...given, { strict: true, threads: 2, outputDirectory: scratch() });
      processor.addPipeline({
        nodesOverTime: [node],
        coProcess: ({ step }, context) => step % 7 === 6 && outputs.push(context.data(node)),
      });
      for (const step of range(0, 13)) processor.process({ step, time: step * step }, () => gridAt(step));
      return outputs.flatMap((output) => output.pointData.map(({ name }) => valuesOf(output, name).join()));
    };
    const spy = vi.spyOn(Machine.prototype, "run");
    for (const settings of [
      { weighting: "Time", windowSteps: 12, windowParts: 2 },
      { computeStandardDeviation: false },
      { computeTimeOfMinimum: true, covariances: [["p", "p"]] },
    ])
      expect(outcome(settings, Processor)).toEqual(outcome(settings, BaseProcessor, WITHOUT_FAST));
    const compiled = spy.mock.calls.filter((_, at) => spy.mock.results[at].value);
    spy.mockRestore();
    expect(new Set(compiled.map(([name]) => name))).toEqual(
      new Set(["foldSamples", "noteRecords", "foldProducts"]),
    );
    expect(compiled.some(([name, job]) => name === "foldSamples" && job[0] >= 3)).toBe(true);
  },
);

test("blocks keep their tree and their own arrays, and AMR its covered cells", () => {
  const blocksAt = (step) =>
    multiBlock({ a: lineOf({ p: [step] }), none: null, b: table({ q: [2 * step] }) });
  const [{ blocks }] = statistics({}, 2, blocksAt);
  expect([
    valuesOf(blocks[0].data, "p_average"),
    blocks[1],
    valuesOf(blocks[2].data, "q_average", "ROWS"),
  ]).toEqual([[1], { name: "none", data: null }, [2]]);
  const fine = image({ dimensions: [3, 3, 3], origin: [-1, -1, -1], spacing: [0.5, 0.5, 0.5] });
  const [amr] = statistics({}, 1, () => overlappingAmr([[withFields(VOLUMES.image(2))], [withFields(fine)]]));
  expect([amr.kind, valuesOf(amr.blocks[0].data, "vtkGhostType", "CELLS")]).toEqual([
    "amr",
    [8, 0, 0, 0, 0, 0, 0, 0],
  ]);
});

test("a profile can be averaged over time", () => {
  const node = TemporalStatistics(AverageProfile("input", { binning: "Layers" }));
  const gridAt = (step) => withFields(VOLUMES.image(2), { f: (x, y) => step * x + y });
  const [output] = follow(node, range(0, 2), gridAt, { outputDirectory: scratch() });
  expect(valuesOf(output, "f_average", "ROWS")).toEqual(near([-1, 0, 1]));
});

test("a resampled point that was outside the data in any sample is hidden, and not valid", () => {
  const fixed = ResampleToImage("input", {
    useInputBounds: false,
    samplingBounds: [0, 2, 0, 0, 0, 0],
    samplingDimensions: [3, 1, 1],
  });
  const gridAt = (step) =>
    image({ dimensions: [step === 1 ? 2 : 3], pointData: { p: Array(step === 1 ? 2 : 3).fill(5) } });
  const [output] = follow(TemporalStatistics(fixed, { arrays: "p" }), range(0, 2), gridAt, {
    outputDirectory: scratch(),
  });
  expect([valuesOf(output, "vtkValidPointMask"), valuesOf(output, "vtkGhostType")]).toEqual([
    [1, 1, 0],
    [0, 0, 2],
  ]);
});

describe("a grid that changes", () => {
  const segment = (end, connectivity = [0, 1]) =>
    unstructuredGrid({
      points: [0, 0, 0, end, 0, 0],
      types: "line",
      connectivity,
      pointData: { p: [end, 1] },
    });
  const cloud = (ids) =>
    polyData({ points: [0, 0, 0, 0, 0, 0], pointData: { id: { values: ids, active: "globalIds" } } });

  test.each([
    [lineOf({ p: [1] }), lineOf({ p: [1, 2] }), /it has 2 points in place of 1/],
    [segment(1), segment(2), /points that have moved.*\n.*"movingPoints"/],
    [segment(1), segment(1, [1, 0]), /it has other cells/],
    [cloud([1, 2]), cloud([2, 1]), /other values of "id"/],
    [table({ p: [1] }), table({ p: [1, 2] }), /2 rows in place of 1/],
    [multiBlock([segment(1), null]), multiBlock([null, segment(1)]), /it has other blocks/],
    [
      multiBlock([segment(1)]),
      multiBlock([lineOf({ p: [1] })]),
      /block 0 has image data in place of unstructured/,
    ],
    [
      lineOf({ p: [1] }),
      lineOf({ p: Float32Array.of(1) }),
      /"p" has 1 component of Float32 in place of 1 component of Float64/,
    ],
    [lineOf({ p: [1], q: [1] }), lineOf({ p: [1] }), /"q" is missing/],
  ])("is refused with what has changed: %#", (first, second, message) => {
    expect(() => statistics({}, 1, (step) => [first, second][step])).toThrow(message);
  });

  test("spoils nothing of the samples before", () => {
    const onError = vi.fn();
    const gridAt = (step) =>
      multiBlock([lineOf({ p: [step] }), step === 1 ? lineOf({ other: [1] }) : lineOf({ p: [1] })]);
    const [{ blocks }] = statistics({}, 2, gridAt, { strict: false, onError, onWarning() {} });
    expect([onError.mock.calls.length, valuesOf(blocks[0].data, "p_stddev")]).toEqual([1, [1]]);
  });

  test("may move, if that is asked for", () => {
    const [output] = statistics({ movingPoints: true }, 2, (step) => segment(1 + step));
    expect([pointList(output)[1], valuesOf(output, "p_average")]).toEqual([
      [3, 0, 0],
      [2, 1],
    ]);
  });
});

test.each([
  [{ arrays: "presure" }, /no array of numbers "presure".*\n.*Did you mean "pressure"/],
  [{ covariances: ["pressure", "cell"] }, /"pressure" is a scalar, and stands alone/],
  [{ covariances: [["pressure", "cell"]] }, /never lie on the same points/],
  [{ covariances: [["a", "b", "c"]] }, /takes one name or two/],
  [{ weighting: "Time", when: "step > 1" }, /cannot weigh by time/],
  [{ windowSteps: 10, windowTime: 1 }, /both "windowSteps" and "windowTime"/],
  [{ windowSteps: 10, windowParts: 3 }, /no 3 equal parts/],
  [{ windowParts: 3 }, /but no window/],
])("%j is refused", (settings, message) => {
  expect(() => statistics(settings, 0, () => withFields(VOLUMES.image(1), { pressure: () => 1 }))).toThrow(
    message,
  );
});

test("the simulation is asked only for the arrays that are listed", () => {
  const processor = new Processor({ outputDirectory: scratch() });
  processor.addPipeline(
    CSVWriter(TemporalStatistics("input", { arrays: "p", covariances: "U" }), { fileName: "a" }),
  );
  const description = new DataDescription();
  description.setTimeData(0, 0);
  processor.requestDataDescription(description);
  expect([...description.input().fields]).toEqual(["p", "U"]);
});

describe("a restart on other pieces", () => {
  /** Two segments that meet at x = 1, each with a point of its own there. */
  const cracked = (order, step) =>
    unstructuredGrid({
      points: order.flatMap((cell) => [cell, 0, 0, cell + 1, 0, 0]),
      types: "line",
      connectivity: [0, 1, 2, 3],
      pointData: { p: order.flatMap((cell) => [10 * cell + step, 10 * cell + 5 + step]) },
    });
  function restarted(before, after) {
    const [node, outputDirectory] = [TemporalStatistics("input"), scratch()];
    follow(node, [0, 1], before, { outputDirectory, saves: true });
    return follow(node, [2], after, { outputDirectory })[0];
  }

  test("keeps apart the points on the two sides of a crack", () => {
    const output = restarted(
      (step) => cracked([0, 1], step),
      (step) => cracked([1, 0], step),
    );
    expect(valuesOf(output, "p_average")).toEqual([11, 16, 1, 6]);
  });

  test("finds bare points, and refuses those that it cannot tell apart", () => {
    const cloud = (xs) => (step) =>
      polyData({ points: xs.flatMap((x) => [x, 0, 0]), pointData: { p: xs.map((x) => x + step) } });
    expect(valuesOf(restarted(cloud([1, 2, 3]), cloud([3, 1, 2])), "p_average")).toEqual([4, 2, 3]);
    expect(() => restarted(cloud([1, 1, 3]), cloud([3, 1, 1]))).toThrow(/not known which is which/);
  });

  test("refuses another grid", () => {
    const gridOf = (cells) => () => withFields(VOLUMES.image(cells));
    expect(() => restarted(gridOf(2), gridOf(4))).toThrow(
      /not the grid that was saved: that had no cell at \(-0.75, -0.75, -0.75\)/,
    );
  });
});
