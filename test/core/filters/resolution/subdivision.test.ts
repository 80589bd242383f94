import { expect, test } from "vitest";
import { pointCount } from "../../../../core/data/counts.ts";
import { LoopSubdivision, Subdivide } from "../../../../core/filters/resolution/index.ts";
import { isWatertight, totalArea } from "../../../support/geometry.ts";
import { pointList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cube,
  digits,
  distance,
  eulerCharacteristic,
  FIN,
  mesh,
  range,
  torus,
} from "../../../support/surfaces.ts";

const linear = { f: (x, y, z) => 1 + x - 2 * y + 3 * z };

test.each([Subdivide, LoopSubdivision])(
  "a closed surface stays closed and a linear field exact (%#)",
  (filter) => {
    const output = run(filter("input", { numberOfSubdivisions: 2 }), mesh(torus(5, 4), linear));
    expect(isWatertight(output)).toBe(true);
    expect(eulerCharacteristic(output)).toBe(0);
    expect(valuesOf(output, "cell", "CELLS")).toEqual(range(20 * 32).map((child) => child >> 5));
    const values = valuesOf(output, "f");
    for (const [at, point] of pointList(output).entries())
      expect(values[at]).toBeCloseTo(linear.f(...point), 12);
  },
);

test("Subdivide keeps the shape, and three faces on an edge share its middle", () => {
  const output = run(Subdivide("input"), mesh(FIN));
  expect(totalArea(output)).toBeCloseTo(3, 12);
  expect(pointCount(output)).toBe(3 * 6 + 3);
});

test("Loop's weights shrink a tetrahedron's corners to a quarter, and its edges' middles to a half", () => {
  const points = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  const result = pointList(run(LoopSubdivision("input"), mesh({ points, polys: digits("012 023 031 132") })));
  expect(result.slice(0, 4)).toEqual(points.map((point) => point.map((value) => value / 4)));
  expect(result.slice(4).map((point) => Math.hypot(...point))).toEqual(range(6).map(() => 0.5));
});

test("Loop makes a boundary a cubic B-spline, whatever lies inside", () => {
  const points = [
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
    [0.3, 0, 9],
  ];
  const tent = mesh({ points, polys: digits("014 124 234 304") });
  const [corner] = pointList(run(LoopSubdivision("input", { numberOfSubdivisions: 4 }), tent));
  // The limit is (a + 4 b + c) / 6, and each level leaves a quarter of the way to it.
  expect(distance(corner, [2 / 3 + 1 / 3 / 4 ** 4, 0, 0])).toBeLessThan(1e-12);
});

test("too many triangles are refused at once", () => {
  const node = Subdivide("input", { numberOfSubdivisions: 13 });
  expect(() => run(node, mesh(cube()))).toThrow(/805306368 triangles.*Lower numberOfSubdivisions/s);
});
