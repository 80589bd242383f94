import { expect, test } from "vitest";
import { pointCount } from "../../../../core/data/counts.ts";
import { QuadricClustering } from "../../../../core/filters/resolution/index.ts";
import { isWatertight, signedVolume, totalArea } from "../../../support/geometry.ts";
import { cellList, pointList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { cube, digits, distance, mesh, range, sheet, sphere, triples } from "../../../support/surfaces.ts";

const clustered = (input, divisions, properties) =>
  run(
    QuadricClustering("input", { numberOfDimensions: [divisions, divisions, divisions], ...properties }),
    input,
  );

test("a sphere keeps one of its own points in each box, and nearly its area", () => {
  const output = clustered(mesh(sphere(16), { at: (...point) => point }), 8);
  const boxes = pointList(output).map((point) =>
    String(point.map((value) => Math.min(7, Math.floor(4 * (value + 1))))),
  );
  expect(new Set(boxes).size).toBe(boxes.length);
  expect(totalArea(output) / (4 * Math.PI)).toBeCloseTo(0.985, 2);
  expect(triples(valuesOf(output, "at"))).toEqual(pointList(output));
});

test.each([true, false])(
  "a cube's corners and edges are found again (useInputPoints %s)",
  (useInputPoints) => {
    const output = clustered(mesh(cube(10)), 3, { useInputPoints, useInternalTriangles: true });
    expect(pointCount(output)).toBe(26);
    expect(isWatertight(output)).toBe(true);
    expect(signedVolume(output)).toBeCloseTo(8, 3);
  },
);

test("useFeatureEdges keeps a sheet's outline, and useFeaturePoints its corners", () => {
  const area = (properties) =>
    totalArea(clustered(mesh(sheet(20, 20)), 4, { useInputPoints: false, ...properties }));
  expect(area({})).toBeLessThan(0.7);
  expect(area({ useFeatureEdges: true })).toBeCloseTo(1, 4);
  const tip = (properties) => {
    const bent = sheet(20, 20, (u, v) => [u, v * (1 + u * u), 0]);
    const points = pointList(
      clustered(mesh(bent), 3, { useInputPoints: false, useFeatureEdges: true, ...properties }),
    );
    return Math.min(...points.map((point) => distance(point, [1, 2, 0])));
  };
  expect(tip({})).toBeGreaterThan(1e-3);
  expect(tip({ useFeaturePoints: true })).toBeLessThan(1e-5);
});

test("vertices and lines are merged too, each once, with their cell data unless that is turned off", () => {
  const points = range(12).map((x) => [x, 0, 0]);
  const input = mesh({ points, verts: [[0, 1], [11]], lines: [range(12), range(12).reverse()] });
  const node = (copyCellData) => QuadricClustering("input", { numberOfDimensions: [3, 1, 1], copyCellData });
  const output = run(node(true), input);
  expect(cellList(output).map(({ ids }) => ids)).toEqual(digits("0 2 01 12"));
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 1, 2, 2]);
  expect(run(node(false), input).cellData).toEqual([]);
});
