import { expect, test } from "vitest";
import { Curvature } from "../../../../core/filters/surface/index.ts";
import { seededRandom } from "../../../support/geometry.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cutInTriangles,
  distance,
  mesh,
  miswound,
  sheet,
  sphere,
  sum,
  together,
  torus,
} from "../../../support/surfaces.ts";

const gaussian = (surface) => valuesOf(run(Curvature("input"), mesh(surface)), "Gauss_Curvature");
const mean = (surface, invertMeanCurvature = false) =>
  valuesOf(
    run(Curvature("input", { curvatureType: "Mean", invertMeanCurvature }), mesh(surface)),
    "Mean_Curvature",
  );
const average = (values) => sum(values) / values.length;

/** A third of the area of the triangles around each point, by Heron's formula. */
function pointAreas({ points, polys }) {
  const areas = points.map(() => 0);
  for (const ids of polys) {
    const [a, b, c] = ids.map((id, at) => distance(points[id], points[ids.at(at - 1)]));
    for (const id of ids) areas[id] += Math.sqrt((a + b + c) * (a + b - c) * (a - b + c) * (b + c - a)) / 12;
  }
  return areas;
}

test("a sphere of radius 2 has the curvatures 1/4 and 1/2", () => {
  const ball = sphere(10, 2, [5, 6, 7]);
  expect(average(gaussian(ball))).toBeCloseTo(1 / 4, 2);
  expect(Math.abs(average(mean(ball)) - 1 / 2)).toBeLessThan(0.008);
  expect(mean(ball, true)).toEqual(mean(ball).map((value) => -value));
});

test.each([
  ["a sphere", sphere(4), 2],
  ["a torus", cutInTriangles(torus(12, 9)), 0],
  ["two spheres", together(sphere(2), sphere(3, 1, [4, 0, 0])), 4],
])("Gauss-Bonnet holds on %s, however it is dented", (_, { points, polys }, characteristic) => {
  const random = seededRandom(7);
  const dented = { polys, points: points.map((point) => point.map((value) => value + 0.2 * random())) };
  const areas = pointAreas(dented);
  expect(sum(gaussian(dented).map((value, at) => value * areas[at]))).toBeCloseTo(
    2 * Math.PI * characteristic,
    8,
  );
});

test("a torus has its exact curvatures at each point", () => {
  const ring = cutInTriangles(torus(36, 24));
  const [gaussians, means] = [gaussian(ring), mean(ring)];
  for (const [at, [x, y]] of ring.points.entries()) {
    const along = 1 - 2 / Math.hypot(x, y);
    expect(Math.abs(gaussians[at] - along)).toBeLessThan(0.02);
    expect(Math.abs(means[at] - (1 + along) / 2)).toBeLessThan(0.02);
  }
});

test("a boundary has the curvature of the surface beside it", () => {
  for (const value of gaussian(sheet(4, 4))) expect(value).toBeCloseTo(0, 9);
  const bowl = cutInTriangles(sheet(8, 8, (u, v) => [u / 10, v / 10, (u * u + v * v) / 200]));
  const exact = bowl.points.map(([x, y]) => 1 / (1 + x * x + y * y) ** 2);
  const errors = gaussian(bowl).map((value, at) => Math.abs(value - exact[at]));
  expect(Math.max(...errors)).toBeLessThan(0.01);
});

test("miswound faces do not change the mean curvature", () => {
  const expected = mean(sphere(4));
  for (const [at, value] of mean(miswound(sphere(4))).entries()) expect(value).toBeCloseTo(expected[at], 12);
});

test("an edge of no length, as a contour through a grid point has, makes no spike", () => {
  const { points, polys } = cutInTriangles(sheet(6, 6));
  const pinched = { polys, points: points.with(24, points[25]) };
  for (const value of [...gaussian(pinched), ...mean(pinched)]) expect(value).toBeCloseTo(0, 9);
});
