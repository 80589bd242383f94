import { cpSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataFile, readSeries } from "../../core/io/reader/read.ts";
import { GrayScott } from "../../examples/gray-scott/solver.mjs";
import { node, projectRoot } from "../support/catalyze.ts";
import { isWatertight, signedVolume } from "../support/geometry.ts";
import { pointList } from "../support/grids.ts";
import { valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { buildWith } from "../support/slim.ts";

const EXAMPLE = `${projectRoot}examples/gray-scott`;
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("without feed and kill, the solver turns U into V and loses nothing", () => {
  const solver = new GrayScott(16, 0, 0);
  const [u, v] = [sum(solver.u), sum(solver.v)];
  for (let step = 0; step < 20; step++) solver.advance();
  expect(sum(solver.v)).toBeGreaterThan(1.5 * v);
  expect((sum(solver.u) + sum(solver.v)) / (u + v)).toBeCloseTo(1, 6);
});

test("a wave of U fades as the discrete heat equation says", () => {
  const solver = new GrayScott(8, 0, 0);
  solver.v.fill(0);
  solver.u = solver.u.map((_, point) => Math.cos((Math.PI / 4) * Math.floor(point / 64)));
  solver.advance();
  expect(solver.u[0]).toBeCloseTo(1 - 0.08 * solver.time * (2 - 2 * Math.cos(Math.PI / 4)), 6);
});

test("with only out/ beside it, the example writes the solver's own surfaces and slices", async () => {
  const folder = scratch();
  cpSync(EXAMPLE, join(folder, "examples/gray-scott"), { recursive: true });
  const example = (...words) => node(["examples/gray-scott/main.mjs", ...words], folder);
  expect(example()).toMatchObject({ status: 2, stderr: expect.stringContaining("Build it first") });
  const { out } = await buildWith({ edition: ["base", "custom"] });
  cpSync(out, join(folder, "out"), { recursive: true });
  const { stdout, ...ending } = example("results", "50");
  expect(ending).toEqual({ status: 0, stderr: "" });

  const solver = new GrayScott(64);
  while (solver.step < 50) solver.advance();
  const [front, middle] = ["front", "middle"].map((name) => {
    const series = readSeries(join(folder, `results/${name}.pvd`));
    expect(series.map(({ time }) => time)).toEqual([0, solver.time]);
    return readDataFile(series[1].parts[0].file);
  });
  expect(isWatertight(front)).toBe(true);
  // Flat triangles cut the corners off the unit cubes around the points within.
  const filled = signedVolume(front) / solver.v.filter((v) => v > 0.25).length;
  expect(filled).toBeGreaterThan(0.96);
  expect(filled).toBeLessThan(1);
  expect(valuesOf(middle, "u")).toEqual(pointList(middle).map(([x, y]) => solver.u[x + 64 * (y + 64 * 32)]));

  const extracts = readdirSync(join(folder, "results")).filter((name) => name.endsWith(".vtp"));
  const written = sum(extracts.map((name) => statSync(join(folder, "results", name)).size));
  expect(stdout.replaceAll(",", "")).toMatch(
    new RegExp(`Extracts: +${written} .*\n.*dumps: ${16 * 64 ** 3} `),
  );

  cpSync(EXAMPLE, folder, { recursive: true });
  expect(node(["main.mjs", "flat", "0"], folder)).toMatchObject({ status: 0, stderr: "" });
});
