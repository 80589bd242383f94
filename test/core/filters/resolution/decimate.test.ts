import fc from "fast-check";
import { expect, test } from "vitest";
import { cellCount, pointCount } from "../../../../core/data/counts.ts";
import { Decimate, QuadricClustering, Subdivide } from "../../../../core/filters/resolution/index.ts";
import { isWatertight, seededRandom, totalArea } from "../../../support/geometry.ts";
import { cellList, pointList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cube,
  eulerCharacteristic,
  FIN,
  halves,
  mesh,
  range,
  sheet,
  sphere,
  together,
  torus,
  triples,
  welded,
} from "../../../support/surfaces.ts";

const decimated = (input, properties) => run(Decimate("input", properties), input);

test("a sphere loses nine triangles in ten, stays closed and round, and its points keep their data", () => {
  const output = decimated(mesh(sphere(16), { at: (...point) => point }));
  expect(cellCount(output)).toBe(306);
  expect(isWatertight(output)).toBe(true);
  expect(totalArea(output) / (4 * Math.PI)).toBeGreaterThan(0.97);
  expect(triples(valuesOf(output, "at"))).toEqual(pointList(output));
});

test("a cube far from the origin comes down to twelve triangles, with its volume", () => {
  const { points, polys } = cube(8);
  const far = mesh({ polys, points: points.map((point) => point.map((value) => value + 1e7)) });
  const output = decimated(far, { targetReduction: 1 - 1 / 64 });
  expect(cellCount(output)).toBe(12);
  expect(isWatertight(output)).toBe(true);
  expect(totalArea(output)).toBeCloseTo(24, 6);
});

test("a flat sheet with a hole keeps its outlines, and nothing folds over", () => {
  const { points, polys } = sheet(20, 20);
  const inHole = ([first]) => points[first].slice(0, 2).every((value) => value >= 0.25 && value < 0.75);
  const output = decimated(mesh({ points, polys: polys.filter((quad) => !inHole(quad)) }), {
    targetReduction: 0.98,
  });
  expect(cellCount(output)).toBeLessThanOrEqual(12);
  expect(totalArea(output)).toBeCloseTo(0.75, 12);
});

test("without boundaryVertexDeletion the boundary keeps every point", () => {
  const output = decimated(mesh(sheet(6, 6)), { targetReduction: 1, boundaryVertexDeletion: false });
  expect(pointCount(output)).toBe(24);
  expect(totalArea(output)).toBeCloseTo(1, 12);
});

test("preserveTopology keeps handles and pieces at any reduction", () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 1e6 }),
    fc.integer({ min: 1, max: 10 }),
    (seed, tenths) => {
      const random = seededRandom(seed);
      const { points, polys } = together(torus(9, 6), sphere(2, 0.1));
      const input = mesh({
        polys,
        points: points.map((point) => point.map((value) => value + 0.3 * random())),
      });
      const output = decimated(input, { targetReduction: tenths / 10, preserveTopology: true });
      expect(isWatertight(output)).toBe(true);
      expect(eulerCharacteristic(output)).toBe(2);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 10 });
});

test("otherwise specks vanish before a large shape suffers, and the target is met", () => {
  const specks = range(20).map((at) => sphere(1, 0.001, [2, at / 10, 0]));
  const output = decimated(mesh(specks.reduce(together, sphere(8))), { targetReduction: 0.8 });
  expect(cellCount(output)).toBe(202);
  expect(isWatertight(output)).toBe(true);
  expect(eulerCharacteristic(output)).toBe(2);
  expect(cellCount(decimated(mesh(torus(9, 6)), { targetReduction: 1 }))).toBe(0);
});

test("a fin stays on its wall, and lines and vertices keep their points", () => {
  const fine = run(Subdivide("input", { numberOfSubdivisions: 3 }), mesh({ ...FIN, verts: [[2]] }));
  const output = decimated(fine, { targetReduction: 1 - 6 / 384 });
  expect([pointCount(output), cellCount(output)]).toEqual([8, 7]);
  expect(totalArea(output)).toBeCloseTo(3, 12);
  expect(pointList(output)[cellList(output)[0].ids[0]]).toEqual(FIN.points[2]);
});

test.each([
  Decimate("input", { targetReduction: 0.7 }),
  QuadricClustering("input", { numberOfDimensions: [5, 5, 5] }),
])("the pieces of two ranks still meet after $id", (node) => {
  const whole = welded(...halves(mesh(sphere(10)), (x) => x > 0.1).map((piece) => run(node, piece)));
  expect(cellCount(whole)).toBeLessThan(600);
  expect(isWatertight(whole)).toBe(true);
});

test("thousands of faces on one edge are thinned out like any others", () => {
  const pages = range(2000);
  const points = [[0, 0, 0], [0, 0, 1], ...pages.map((at) => [Math.cos(at), Math.sin(at), 0.5])];
  expect(cellCount(decimated(mesh({ points, polys: pages.map((at) => [0, 1, at + 2]) }), {}))).toBe(200);
});
