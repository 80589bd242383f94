import { expect, test } from "vitest";
import {
  dataArray,
  defineFilter,
  floats,
  number,
  pointArray,
  withPointData,
} from "../../../core/authoring.ts";
import { image, multiBlock } from "../../../core/index.ts";
import { run, valuesOf } from "../../support/run.ts";

const Scale = defineFilter({
  name: "Scale",
  memory: "attributes",
  properties: { array: pointArray({ components: 1 }), factor: number(2) },
  execute(input, { array, factor }, context) {
    const scaled = Float64Array.from(floats(array, context), (value) => value * factor);
    return withPointData(input, dataArray("scaled", scaled));
  },
});

const line = (arrays) => image({ dimensions: [3], ...arrays });

test("a filter gets the only array that fits, and its defaults", () => {
  const output = run(Scale("input"), line({ pointData: { p: [1, 2, 3] } }));
  expect(valuesOf(output, "scaled")).toEqual([2, 4, 6]);
});

test("a cell array is averaged onto the points of a filter that needs it there", () => {
  const output = run(
    Scale("input", { array: "c", factor: 1 }),
    line({ cellData: { c: Int32Array.of(1, 2) } }),
  );
  expect(valuesOf(output, "scaled")).toEqual([1, 1.5, 2]);
});

test("a block that lacks the array passes through, as long as another has it", () => {
  const blocks = multiBlock({ a: line({ pointData: { p: [1, 2, 3] } }), b: line({}), c: null });
  const { blocks: results } = run(Scale("input", { array: "p" }), blocks);
  expect(results.map(({ name, data }) => [name, data?.pointData.length])).toEqual([
    ["a", 2],
    ["b", 0],
    ["c", undefined],
  ]);
  expect(() => run(Scale("input", { array: "q" }), blocks)).toThrow(/no array "q"/);
});

test("a missing field is named, with those that exist", () => {
  const grid = line({ pointData: { pressure: [1, 2, 3] }, cellData: { id: [0, 1] } });
  expect(() => run(Scale("input", { array: "presure" }), grid)).toThrow(
    'Scale failed at step 0: There is no array "presure".\n  Did you mean "pressure"? Point arrays: "pressure". Cell arrays: "id".',
  );
});

test("a name that is both a point and a cell array must say which", () => {
  const grid = line({ pointData: { p: [1, 2, 3] }, cellData: { p: [0, 4] } });
  expect(() => run(Scale("input", { array: "p" }), grid)).toThrow(/"p" is both a point and a cell array/);
  expect(valuesOf(run(Scale("input", { array: ["CELLS", "p"] }), grid), "scaled")).toEqual([0, 4, 8]);
});

test("a wrong property is refused when the node is made", () => {
  expect(() => Scale("input", { facter: 1 })).toThrow(
    /Scale has no property "facter"\.\n {2}Did you mean "factor"/,
  );
  expect(() => Scale("input", { factor: "1" })).toThrow('"factor" of Scale cannot be "1".\n  Give a number.');
});
