import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { leavesOf } from "../../core/data/composite.ts";
import { readDataFile, readSeries } from "../../core/io/reader/read.ts";
import { catalyze, node } from "../support/catalyze.ts";
import { totalArea } from "../support/geometry.ts";
import { pointList } from "../support/grids.ts";
import { valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

function runExample(name) {
  const folder = scratch();
  const { stdout, ...ending } = node([`examples/${name}.mjs`, folder]);
  expect(ending).toEqual({ status: 0, stderr: "" });
  function history(file) {
    const lines = readFileSync(join(folder, file), "utf8").trim().split("\n");
    const [names, ...rows] = lines.map((line) => JSON.parse(`[${line}]`));
    return rows.map((row) => Object.fromEntries(names.map((column, at) => [column, row[at]])));
  }
  return { folder, stdout, history, read: (file) => readDataFile(join(folder, file)) };
}

test("the flux through the pipe is Poiseuille's: half the peak speed times the area", () => {
  const { history, read } = runExample("unstructured-grid");
  const area = 24 * Math.sin(Math.PI / 24);
  expect(totalArea(read("section_20.vtp"))).toBeCloseTo(area, 9);
  const flux = history("flux.csv");
  expect(flux).toHaveLength(21);
  for (const { Time, speed } of flux)
    expect(speed / area / (2 + Math.sin(2 * Math.PI * Time))).toBeCloseTo(0.5, 2);
});

test("a rigid rotation has twice its rate as vorticity, and strided arrays keep apart", () => {
  const middle = runExample("component-arrays").read("middle_10.vtp");
  const points = pointList(middle);
  expect(points).toHaveLength(17 ** 2);
  const near = (values) => values.map((value) => expect.closeTo(value, 6));
  expect(valuesOf(middle, "Vorticity")).toEqual(near(points.flatMap(() => [0, 0, 6])));
  expect(valuesOf(middle, "density")).toEqual(points.map(() => 1000));
  expect(valuesOf(middle, "pressure")).toEqual(near(points.map(([x, y]) => 4500 * (x * x + y * y))));
});

test("pieces with ghosts keep a unit of heat, and the script finds the sphere at half of its peak", () => {
  const { history, folder, read } = runExample("multipiece");
  const unit = { temperature: expect.closeTo(1, 5), Volume: expect.closeTo(1, 9) };
  expect(history("heat.csv")).toMatchObject(new Array(9).fill(unit));

  const words = ["run", "examples/script-pipeline.mjs", "--input", join(folder, "cube.pvd"), "-o", folder];
  expect(catalyze(words)).toMatchObject({ status: 0, stderr: "" });
  expect(readSeries(join(folder, "half-peak.pvd")).map(({ time }) => time)).toEqual([0, 0.5]);
  const radii = leavesOf(read("half-peak_4.vtm"))
    .flatMap(pointList)
    .map((point) => Math.hypot(...point.map((x) => x - 0.5)));
  // The grid samples the peak half a cell off the centre along each axis.
  const radius = Math.sqrt(0.015 * Math.LN2 + 3 / 48 ** 2);
  expect(radii.length).toBeGreaterThan(50);
  for (const found of radii) expect(found / radius).toBeCloseTo(1, 1);
});

test("twelve curved cells hold the volume of the pipe bend's wall, by Pappus's theorem", () => {
  const { folder, history } = runExample("high-order");
  expect(history("volume.csv")).toMatchObject([{ Volume: expect.closeTo(0.64 * Math.PI * 2 * Math.PI, 4) }]);
  expect(existsSync(join(folder, "high-order.png"))).toBe(true);
});

test("both kinds of AMR hold the mass of the front once", () => {
  const { history, read } = runExample("amr");
  // The integral of 2 - tanh((x - front) / width) over the cube is 1 + 2 front, for a narrow front.
  const exact = [2, 3, 4, 5, 6].map((at) => ({
    density: expect.closeTo(1 + at / 4, 6),
    Volume: expect.closeTo(1, 9),
  }));
  expect(history("patches-mass.csv")).toMatchObject(exact);
  expect(history("leaves-mass.csv")).toMatchObject(exact);
  expect(read("patches_2.vthb").blocks.map(({ level }) => level)).toEqual([0, 1]);
  expect(read("leaves_2.vthb").blocks.map(({ level }) => level)).toEqual([0, 0, 1]);
});

test("the load on the plate is the weight of the water above it, and the fluid is built only for that", () => {
  const { history, stdout, folder } = runExample("fluid-and-solid");
  const loads = [0, 1, 2, 3].map((time) => expect.closeTo(9810 * 2 * (0.5 + time ** 2), 4));
  expect(history("load.csv").map(({ pressure }) => pressure)).toEqual(loads);
  expect(stdout).toContain("Step 2 needed: solid\nStep 4 needed: fluid and solid\n");
  expect(existsSync(join(folder, "plate_2.vtp"))).toBe(true);
});

test("the steered time step keeps the flow to half a cell a step while the speed triples", () => {
  const lines = runExample("steering").stdout.trim().split("\n");
  const rows = lines.map((line) => line.match(/\d+\.\d+/g).map(Number));
  expect(rows.at(-1)[0]).toBeGreaterThan(3 * rows[0][0]);
  for (const [speed, dt] of rows) expect(speed * dt * 50).toBeCloseTo(0.5, 2);
});
