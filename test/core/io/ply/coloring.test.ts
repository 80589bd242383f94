import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PPLYWriter, polyData } from "../../../../core/index.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

/** The colour of each point that has one of these values. */
function colorsOf(values, properties, components = 1) {
  const outputDirectory = scratch();
  const points = new Float32Array((3 * values.length) / components);
  const node = PPLYWriter("input", { fileName: "a", fileType: "Ascii", enableColoring: true, ...properties });
  run(node, polyData({ points, pointData: { f: { values, components } } }), { outputDirectory });
  const [, rows] = readFileSync(join(outputDirectory, "a.ply"), "utf8").trim().split("end_header\n");
  return rows.split("\n").map((row) =>
    row
      .split(" ")
      .slice(3 + components)
      .map(Number),
  );
}

const GREYS = { rgbPoints: [1, 0, 0, 0, 100, 1, 1, 1], colorSpace: "RGB" };
const greys = (...levels) => levels.map((level) => [level, level, level]);

test("without a table, Cool to Warm spans the data, and NaN is yellow", () => {
  expect(colorsOf([3, 7, Number.NaN], {})).toEqual([
    [59, 76, 192],
    [180, 4, 38],
    [255, 255, 0],
  ]);
});

test("values take the step of the table that they lie in, or that of its end", () => {
  const lookupTable = { ...GREYS, numberOfTableValues: 4 };
  expect(colorsOf([-5, 20, 30, 60, 500], { lookupTable })).toEqual(greys(0, 0, 85, 170, 255));
  expect(colorsOf([2, 5, 20], { lookupTable: { ...lookupTable, useLogScale: true } })).toEqual(
    greys(0, 85, 170),
  );
});

test("a vector is coloured by its length, or by a component", () => {
  const lookupTable = { ...GREYS, numberOfTableValues: 4 };
  expect(colorsOf([60, 80], { lookupTable }, 2)).toEqual(greys(255));
  expect(colorsOf([60, 80], { lookupTable: { ...lookupTable, vectorMode: "Component" } }, 2)).toEqual(
    greys(170),
  );
});

test("alpha follows the opacities", () => {
  const lookupTable = { ...GREYS, opacityPoints: [0, 1, 10, 0.2] };
  const alphas = colorsOf([0, 5, 50], { lookupTable, enableAlpha: true }).map((color) => color[3]);
  expect(alphas).toEqual([255, 153, 51]);
});

test("a diverging map that is too bright for the screen has the colours that ParaView 5.11 writes", () => {
  const lookupTable = { rgbPoints: [0.1, 0, 0, 1, 1, 0.5, 1, 0.5, 3, 1, 0, 0] };
  expect(colorsOf([1.076, 0.843, 0.448], { lookupTable })).toEqual([
    [143, 255, 140],
    [159, 255, 193],
    [222, 202, 255],
  ]);
});

test.each([
  [{ enableAlpha: true }, /"enableAlpha" has no effect by itself/],
  [{ lookupTable: GREYS }, /"lookupTable" has no effect by itself/],
  [{ enableColoring: true, lookupTable: { rgbPoints: [1, 0, 0, 0, 0, 1, 1, 1] } }, /Values rise/],
  [
    { enableColoring: true, lookupTable: { rgbPoints: [0, 0, 0, 0, 1, 1, 1, 1], useLogScale: true } },
    /no logarithm/,
  ],
])("%j is refused", (properties, message) => {
  expect(() => PPLYWriter("input", { fileName: "a", ...properties })).toThrow(message);
});
