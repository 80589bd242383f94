import { expect, test } from "vitest";
import { Decimate } from "../../../../core/filters/resolution/index.ts";
import { Smooth } from "../../../../core/filters/surface/index.ts";
import { isWatertight, seededRandom, signedVolume, totalArea } from "../../../support/geometry.ts";
import { pointList } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";
import { distance, halves, mesh, miswound, range, sheet, sphere, welded } from "../../../support/surfaces.ts";

const smoothed = (input, properties) => pointList(run(Smooth("input", properties), input));

test("a wave along a line decays at the rate of the discrete heat equation, and the ends stay", () => {
  const points = range(11).map((x) => [x, 0.1 * Math.sin((Math.PI * x) / 10), 0]);
  const decay = (1 - 0.01 * (1 - Math.cos(Math.PI / 10))) ** 500;
  for (const lines of [[range(11)], range(10).map((at) => [at, at + 1])]) {
    const result = smoothed(mesh({ points, lines }), { numberOfIterations: 500 });
    for (const [at, [x, y]] of points.entries())
      expect(distance(result[at], [x, y * decay, 0])).toBeLessThan(1e-12);
  }
});

const random = seededRandom(3);
const rough = sheet(8, 8, (u, v) => [u, v, u * v * (1 - u) * (1 - v) * (random() - 0.5)]);
const height = (points) => Math.max(...points.map(([, , z]) => Math.abs(z)));

test("a rough square becomes flat and keeps its outline", () => {
  const output = run(Smooth("input", { numberOfIterations: 10_000 }), mesh(miswound(rough)));
  expect(height(pointList(output))).toBeLessThan(height(rough.points) / 1000);
  expect(totalArea(output)).toBeCloseTo(1, 7);
});

test("convergence stops it early", () => {
  const input = mesh(rough);
  expect(smoothed(input, { convergence: 0.5 })).toEqual(smoothed(input, { numberOfIterations: 1 }));
  expect(smoothed(input, { convergence: 1e-9 })).toEqual(smoothed(input));
});

test("a vertex stays, and a point at NaN does not spread", () => {
  const points = rough.points.with(20, [Number.NaN, 0, 0]);
  const result = smoothed(mesh({ ...rough, points, verts: [[60]] }));
  expect(result[60]).toEqual(points[60]);
  expect(result[61]).not.toEqual(points[61]);
  expect(result.flat().filter(Number.isNaN)).toHaveLength(1);
});

test("the pieces of two ranks still meet", () => {
  const pieces = halves(mesh(sphere(4)), (x) => x > 0).map((piece) => run(Smooth("input"), piece));
  const whole = welded(...pieces.map((piece) => run(Decimate("input", { targetReduction: 0 }), piece)));
  expect(isWatertight(whole)).toBe(true);
  expect(signedVolume(whole)).toBeLessThan(signedVolume(mesh(sphere(4))));
});
