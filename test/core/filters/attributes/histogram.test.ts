import fc from "fast-check";
import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { Histogram } from "../../../../core/filters/attributes/index.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { seededRandom } from "../../../support/geometry.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const line = (x, others = {}) => image({ dimensions: [x.length], pointData: { x, ...others } });
const histogram = (data, properties, options) =>
  run(Histogram("input", { selectInputArray: "x", ...properties }), data, options);
const column = (result, name = "bin_values") => valuesOf(result, name, "ROWS");

test("every finite value counts once, in the bin that holds it", () => {
  const value = fc.oneof(
    { weight: 30, arbitrary: fc.integer({ min: 0, max: 63 }) },
    fc.constantFrom(NaN, Infinity, -Infinity),
  );
  const type = fc.constantFrom(Float32Array, Float64Array);
  const check = (values, Type) => {
    const expected = [0, 1, 2, 3].map(
      (bin) => values.filter((x) => Math.floor(x / 16) === bin).length + (bin % 3 ? 0 : 1),
    );
    expect(column(histogram(line(Type.from([...values, 0, 64])), { binCount: 4 }))).toEqual(expected);
  };
  fc.assert(fc.property(fc.array(value, { maxLength: 40, size: "max" }), type, check), {
    seed: 1,
    numRuns: 50,
  });
});

test("a constant field, the widest range and no values at all give valid bins", () => {
  expect(column(histogram(line([1e30, 1e30]), { binCount: 3 }))).toEqual([0, 2, 0]);
  expect(column(histogram(line([-1.7e308, 1.7e308, 1.7e308, 1.7e308]), { binCount: 3 }))).toEqual([1, 0, 3]);
  expect(column(histogram(line([NaN]), { binCount: 2, normalize: true }))).toEqual([0, 0]);
});

test("bins may be centred on the ends, or given, with the values beyond in the end bins", () => {
  const data = line(Int16Array.of(0, 1, 1, 2, 8));
  const centred = histogram(data, { binCount: 3, centerBinsAroundMinAndMax: true, normalize: true });
  expect([column(centred, "bin_extents"), column(centred)]).toEqual([
    [0, 4, 8],
    [0.6, 0.2, 0.2],
  ]);
  expect(column(histogram(data, { binCount: 2, useCustomBinRanges: true, customBinRanges: [1, 3] }))).toEqual(
    [3, 2],
  );
});

test("a vector gives a component or its length", () => {
  const vectors = { ...table({}), rowData: [dataArray("x", Float32Array.of(3, 4, 6, -8), 2)] };
  const middles = (component) => column(histogram(vectors, { component, binCount: 1 }), "bin_extents");
  expect([0, 1, 2].flatMap(middles)).toEqual([4.5, -2, 7.5]);
  expect(() => middles(3)).toThrow(/no component 3/);
});

test("ghosts are left out of counts and averages, and a rank may hold nothing", () => {
  const pieces = [
    null,
    line([0, 1, 99], { y: [10, 20, 99], vtkGhostType: Uint8Array.of(0, 0, 1) }),
    line([3, 4], { y: [1, 2] }),
  ];
  const results = onRanks(3, (communicator) => {
    const blocks = multiBlock(pieces.map((piece, rank) => (rank === communicator.rank ? piece : null)));
    return histogram(blocks, { binCount: 2, calculateAverages: true }, { communicator });
  });
  const columns = (result) => ["bin_values", "y_total", "y_average"].map((name) => column(result, name));
  expect(columns(results[0])).toEqual([
    [2, 2],
    [30, 3],
    [15, 1.5],
  ]);
  expect(columns(results[2])).toEqual([[], [], []]);
});

test.each([
  [Float32Array, []],
  [Float64Array, []],
  [Float32Array, [Number.NaN, Infinity]],
  [Float64Array, [-Infinity, Number.NaN]],
])("the counts of %o with %j are the same on any number of threads", (Type, odd) => {
  const f = Type.from({ length: 200_003 }, (_, at) => Math.sin(at / 999) * Math.sqrt(at));
  f.set(odd, 70_001);
  const grid = image({ dimensions: [f.length, 1, 1], pointData: { f } });
  expect(expectSameEverywhere(Histogram("input", { binCount: 37 }), grid)).toEqual([
    "measureRange",
    "tallyValues",
  ]);
});

test.each([
  [Float32Array, 0, 1, 64],
  [Float32Array, 1000.1, 0.7, 100],
  [Float32Array, -3e38, 6e38, 7],
  [Float32Array, 1, 1e-6, 3],
  [Float32Array, 1e-42, 1e-41, 5],
  [Float32Array, -5, 13, 4095],
  [Float64Array, 0.1, 0.3, 1],
  [Float64Array, 1e9, 1e-3, 127],
  [Float64Array, -1, 3, 5000],
])(
  "%o from %d over %d, on and beside the edges of %d bins, is counted alike by SIMD",
  (Type, least, span, binCount) => {
    const random = seededRandom(binCount);
    for (const centered of [false, true]) {
      const halves = 2 * Math.max(1, binCount - Number(centered));
      // Each eight have one value beside an edge, so that a miss there is not hidden by another's.
      const share = (_, at) =>
        at % 8 === 3
          ? Math.floor(random() * (halves + 1)) / halves + (random() - 0.5) * 2 ** (-15 - 12 * random())
          : random();
      const f = Type.from(
        { length: 40_000 },
        (_, at) => least + span * Math.max(0, Math.min(1, share(_, at))),
      );
      f.set([least, least + span]);
      const node = Histogram("input", { binCount, centerBinsAroundMinAndMax: centered });
      expect(expectSameEverywhere(node, image({ dimensions: [f.length], pointData: { f } }))).toContain(
        "tallyValues",
      );
    }
  },
);
