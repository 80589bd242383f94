import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { image, multiBlock, RenderView, Screenshot, Show } from "../../../core/index.ts";
import { Scale } from "../../../core/rendering/color/scale.ts";
import { ticksOf } from "../../../core/rendering/drawing/ticks.ts";
import { draw, fromAbove, readPicture, runSteps, save } from "../../support/pictures.ts";

/** Columns of equal width across the view, one for each value. */
const strip = (values, more = {}) =>
  image({
    dimensions: [values.length + 1, 2, 1],
    origin: [-1, -1, 0],
    spacing: [2 / values.length, 2, 1],
    cellData: { ...more, f: Float64Array.from(values) },
  });
const view = (style) =>
  fromAbove([Show("input", { colorBy: "f", colorLegend: false, colorMap: "Grayscale", ...style })]);
const columns = (picture, count) =>
  Array.from({ length: count }, (_, at) => picture.at(Math.floor((40 * (at + 0.5)) / count), 20));
const colorsOf = (values, style = {}, shot = {}) =>
  columns(draw(view(style), strip(values), shot), values.length);
const graysOf = (...given) => colorsOf(...given).map(([red]) => red);
const textsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/>([^<]*)<\/text>/g)].map(([, text]) => text);

test("Cool to Warm has the colours of Moreland's table", () => {
  const expected = [59, 76, 192, 141, 176, 254, 221, 221, 221, 244, 154, 123, 180, 4, 38];
  const found = colorsOf([0, 1, 2, 3, 4], { colorMap: "Cool to Warm" }).flat();
  for (const [at, channel] of found.entries()) expect(Math.abs(channel - expected[at])).toBeLessThan(2);
});

test("Viridis ends as matplotlib's does, also under ParaView's name for it", () => {
  expect(colorsOf([0, 1], { colorMap: "Viridis (matplotlib)" })).toEqual([
    [68, 1, 84],
    [253, 231, 37],
  ]);
});

test("NaN has its own colour, infinities are at the ends, and neither counts in the range", () => {
  const values = [Number.NaN, -Infinity, 2, 4, Infinity];
  expect(graysOf(values, { nanColor: "#640000" })).toEqual([100, 0, 0, 255, 255]);
  expect(graysOf([7, 7])).toEqual([128, 128]);
});

test("a logarithmic scale starts at the least value above zero", () => {
  expect(graysOf([-1, 0, 0.01, 1.001, 100], { useLogScale: true })).toEqual([0, 0, 0, 128, 255]);
});

test("the user's own maps, inverted or in steps", () => {
  expect(colorsOf([0, 1], { colorMap: ["#ff0000", [0, 0, 1]], invertColorMap: true })).toEqual([
    [0, 0, 255],
    [255, 0, 0],
  ]);
  expect(graysOf([0, 0.3, 0.6, 1], { numberOfTableValues: 3 })).toEqual([0, 0, 128, 255]);
  expect(graysOf([5, 12, 16, 30], { rgbPoints: [10, 0, 0, 0, 12, 1, 0, 0, 20, 0, 0, 0] })).toEqual([
    0, 255, 128, 0,
  ]);
});

test.each([
  [{}, {}, [0, 64]],
  [{ colorRangeMode: "Each Step" }, {}, [0, 255]],
  [{ colorRange: [-1, 1] }, {}, [128, 255]],
  [{ colorRange: [-1, 1] }, { rescaleToDataRange: true }, [0, 255]],
])("after the data shrinks from [0, 4] to [0, 1], %j with %j gives %j", (style, shot, grays) => {
  const folder = runSteps(
    Screenshot(view(style), { fileName: "%t", ...shot }),
    (step) => strip([0, step ? 1 : 4]),
    [0, 1],
  );
  expect(columns(readPicture(join(folder, "1.png")), 2).map(([red]) => red)).toEqual(grays);
});

test("a vector colours by its length, or by one component", () => {
  const data = strip([0, 0], { v: { values: Float32Array.of(3, 4, 0, 0, -10, 0), components: 3 } });
  const grays = (style) =>
    columns(draw(view({ colorBy: "v", colorRange: [0, 10], ...style }), data), 2).map(([red]) => red);
  expect([grays({}), grays({ component: 1 })]).toEqual([
    [128, 255],
    [102, 0],
  ]);
});

test("with no colour given, the first array that varies gives it", () => {
  const legend = (data) =>
    textsOf(
      save(RenderView([Show("input")], { viewSize: [200, 150], orientationAxesVisibility: false }), data, {
        fileName: "a.svg",
      }),
    );
  expect(legend(strip([1, 2], { level: Float32Array.of(5, 5) }))[0]).toBe("f");
  expect(legend(strip([1, 1]))).toEqual([]);
  expect(legend(multiBlock([image({ dimensions: [2, 2, 1] }), strip([1, 2])]))[0]).toBe("f");
});

test("Shows of one array share one legend, which holds the values of both", () => {
  const shows = ["a", "b"].map((input) => Show(input, { colorBy: "f" }));
  const scene = RenderView(shows, { viewSize: [200, 150], orientationAxesVisibility: false });
  expect(textsOf(save(scene, { a: strip([0, 1]), b: strip([9, 10]) }, { fileName: "a.svg" }))).toEqual([
    "f",
    "0",
    "5",
    "10",
  ]);
});

test("a missing array is named, with those that exist", () => {
  expect(() => colorsOf([1], { colorBy: "g" })).toThrow(/no array "g".*Cell arrays: "f"/s);
});

test("ticks are round, differ, and say the value at their place, over any range", () => {
  const ranges = fc.tuple(
    fc.integer({ min: -9999, max: 9999 }),
    fc.integer({ min: 1, max: 99999 }),
    fc.integer({ min: -30, max: 30 }),
  );
  fc.assert(
    fc.property(
      ranges,
      fc.boolean(),
      fc.integer({ min: 0, max: 12 }),
      ([start, width, power], wantsLog, room) => {
        const scale = new Scale([start * 10 ** power, (start + width) * 10 ** power], wantsLog && start > 0);
        const ticks = ticksOf(scale, room);
        expect(new Set(ticks.map(({ text }) => text)).size).toBe(Math.max(2, ticks.length));
        for (const { position, text } of ticks) {
          expect(scale.position(Number(text.replaceAll("−", "-")))).toBeCloseTo(position, 6);
          expect(Math.abs(position - 0.5)).toBeLessThan(0.5001);
          expect(text.length).toBeLessThan(13);
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
