import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CSVWriter, image, RenderView, Screenshot, Show, XMLWriter } from "../../../core/index.ts";
import { outputPath } from "../../../core/pipeline/file-name.ts";
import { numberFormat } from "../../../core/text/number-format.ts";
import { runSteps } from "../../support/pictures.ts";

const grid = () => image({ dimensions: [2, 2, 2] });

test.each([
  ["a_{timestep:06d}", "a_000012"],
  ["{timestep}_{time}", "12_0.25"],
  ["{time:f}_{time:08.3f}_{time:.1e}", "0.250000_0000.250_2.5e-01"],
  ["a{camera}", "a"],
  ["{other}_%03t_%%", "{other}_012_%"],
])("%s is %s", (pattern, name) => {
  expect(outputPath(pattern, { step: 12, time: 0.25, outputDirectory: "/" })).toBe(`/${name}`);
});

test.each([-123456, -12, -1, 0, 7, 1234567])(
  "the step %d is padded as the general formats pad it",
  (step) => {
    for (const format of ["00d", "01d", "02d", "06d", "012d", "006d"]) {
      const path = outputPath(`{timestep:${format}}`, { step, time: 0, outputDirectory: "/" });
      expect(path).toBe(`/${numberFormat(format)(step)}`);
    }
  },
);

test("a format that is none is refused", () => {
  expect(() => XMLWriter("input", { fileName: "a_{timestep:6q}" })).toThrow(
    /"fileName" of XMLWriter cannot be/,
  );
});

test("a name with the time has a series, and is no history", () => {
  const writers = [
    XMLWriter("input", { fileName: "a_{time:.1f}" }),
    CSVWriter("input", { fileName: "b{timestep}" }),
  ];
  const folder = runSteps(writers, grid, [0, 1]);
  expect(readdirSync(folder)).toEqual(["a.pvd", "a_0.0.vti", "a_0.5.vti", "b0.csv", "b1.csv"]);
  expect(readFileSync(join(folder, "a.pvd"), "utf8").match(/a_[\d.]+vti/g)).toEqual([
    "a_0.0.vti",
    "a_0.5.vti",
  ]);
});

test("{camera} names each angle of a Screenshot, which must have it", () => {
  const view = RenderView([Show("input")], { viewSize: [40, 30] });
  const folder = runSteps(Screenshot(view, { fileName: "s{camera}", phi: [0, 45], theta: [30] }), grid, [0]);
  const names = ["sp=000.00t=030.00.png", "sp=045.00t=030.00.png"];
  expect(readdirSync(folder)).toEqual(names);
  expect(readFileSync(join(folder, names[0]))).not.toEqual(readFileSync(join(folder, names[1])));
  expect(() => Screenshot(view, { fileName: "s", phi: [0, 45] })).toThrow(/Put \{camera\}/);
});
