import fc from "fast-check";
import { expect, test } from "vitest";
import { formsOf, frontOf } from "../../../../../cli/viewer/result/content/kinds.ts";
import { chartOf } from "../../../../../cli/viewer/result/sheet/chart.ts";
import { firstRowAt, rowsOf, rowsTold, travelOf } from "../../../../../cli/viewer/result/sheet/rows.ts";
import { image, table } from "../../../../../core/data/grids.ts";
import { polyData } from "../../../../../core/data/meshes.ts";
import { MAX_TABLE_ROWS } from "../../../../../core/live/limits.ts";
import { pageOf } from "../../../../../core/rendering/drawing/view.ts";
import { layerOf } from "../layers.ts";

const PAGE = pageOf({ viewSize: [400, 300], background: [1, 1, 1] });
const numbers = (...values) => Float64Array.from(values);
const line = (pointData) =>
  polyData({ points: [0, 0, 0, 3, 4, 0], lines: { connectivity: [0, 1], size: 2 }, pointData });

test.each([
  ["a solid", image({ dimensions: [2, 2, 2] }), ["3D"]],
  ["a line", line({}), ["3D", "Table"]],
  ["a plot over a line", line({ arc_length: numbers(0, 5) }), ["Line chart", "Table", "3D"]],
  ["a histogram", table({ bin_values: numbers(1) }), ["Bar chart", "Line chart", "Table"]],
  ["a table", table({ a: numbers(1) }), ["Table", "Line chart", "Bar chart"]],
  ["a caption", table({ Text: ["t = 1"] }), ["3D"]],
])("%s is shown in the forms that suit it", (_, data, forms) => {
  expect(formsOf(layerOf(data))).toEqual(forms);
});

test("a table hides the scene only while it is selected", () => {
  const layers = [
    layerOf(line({}), {}, { id: "line" }),
    layerOf(table({ a: numbers(1) }), {}, { id: "rows" }),
  ];
  expect(["rows", "unseen", undefined].map((selected) => frontOf(layers, selected).id)).toEqual([
    "rows",
    "line",
    "line",
  ]);
});

test("cells keep their values: text, every digit of an integer, and no noise", () => {
  const { columns, cellsAt } = rowsOf([
    table({
      name: ["<b>a</b>"],
      id: BigInt64Array.of(2n ** 62n + 1n),
      single: Float32Array.of(0.1),
      double: numbers(0.1 + 0.2),
      u: { values: numbers(1, Number.NaN, -Infinity), components: 3 },
    }),
  ]);
  expect(columns.map(({ name }) => name)).toEqual(["name", "id", "single", "double", "u X", "u Y", "u Z"]);
  expect(cellsAt(0)).toEqual(["<b>a</b>", "4611686018427387905", "0.1", "0.3", "1", "NaN", "-Infinity"]);
});

test("the text of any Float32 gives it back", () => {
  const property = fc.property(fc.float({ noNaN: true }), (value) => {
    const [text] = rowsOf([table({ value: Float32Array.of(value) })]).cellsAt(0);
    expect(Math.fround(Number(text)) === value).toBe(true);
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

test("the points of several lines follow each other", () => {
  const { count, cellsAt } = rowsOf([line({ a: numbers(7, 8) }), line({})]);
  expect([count, cellsAt(1), cellsAt(2)]).toEqual([4, ["3", "4", "0", "8"], ["0", "0", "0", ""]]);
});

test.each([5, 100_000, 50_000_000])("a table of %i rows scrolls from its first row to its last", (count) => {
  const travel = travelOf(count, 20, 26);
  expect(travel).toBeLessThan(1e7);
  expect([0, travel].map((top) => firstRowAt(top / travel, count, 20))).toEqual([0, Math.max(0, count - 20)]);
});

test("a table that was cut short says so", () => {
  const layer = layerOf(table({ a: new Uint8Array(2 * MAX_TABLE_ROWS) }));
  const [sent, all] = [MAX_TABLE_ROWS, 2 * MAX_TABLE_ROWS].map((rows) => rows.toLocaleString("en"));
  expect(rowsTold(rowsOf([layer.extract.content.table]).count, layer)).toBe(
    `The first ${sent} of ${all} rows`,
  );
});

test("a chart draws the chosen series against the chosen column", () => {
  const data = table({ t: numbers(0, 1, 4), up: numbers(0, 1, 4), down: numbers(4, 3, 0) });
  const shapes = chartOf([data], { hasBars: false, series: "down", across: "t" }, PAGE);
  const [curve, ...others] = shapes.filter(({ kind }) => kind === "line");
  const [x0, y0, x1, y1, x2, y2] = curve.points;
  expect(others).toEqual([]);
  expect([(x1 - x0) / (x2 - x0), (y1 - y0) / (y2 - y0), Math.sign(y2 - y0)]).toEqual([0.25, 0.25, 1]);
});

test("a chart with no numbers, or with too many bars, says so", () => {
  expect(() => chartOf([table({ name: ["a"] })], { hasBars: false }, PAGE)).toThrow("no numbers");
  const wide = table({ a: new Float32Array(5001), b: new Float32Array(5001) });
  expect(() => chartOf([wide], { hasBars: true }, PAGE)).toThrow("10002 bars, and the limit is 10000");
});
