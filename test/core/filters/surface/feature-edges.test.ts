import { expect, test } from "vitest";
import { cellCount, pointCount } from "../../../../core/data/counts.ts";
import { FeatureEdges } from "../../../../core/filters/surface/index.ts";
import { totalLength } from "../../../support/geometry.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cube,
  cutInTriangles,
  digits,
  FIN,
  halves,
  mesh,
  miswound,
  sphere,
  together,
} from "../../../support/surfaces.ts";

const edgesOf = (input, properties) => run(FeatureEdges("input", properties), input);

test("a cube has twelve edges, however its faces are cut or wound", () => {
  for (const surface of [cube(3), miswound(cutInTriangles(cube(3)))]) {
    const output = edgesOf(mesh(surface), { featureAngle: 0 });
    expect(totalLength(output)).toBeCloseTo(24, 12);
    expect(pointCount(output)).toBe(8 + 12 * 2);
  }
  expect(cellCount(edgesOf(mesh(cube()), { featureAngle: 91 }))).toBe(0);
});

test("each kind of edge is told apart, and can be left out", () => {
  const roof = { points: digits("005 015 106 116 205 215 305 315"), polys: digits("0231 2453 4675") };
  const input = mesh(together(FIN, roof));
  function counts(properties) {
    const types = valuesOf(
      edgesOf(input, { coloring: true, featureAngle: 60, ...properties }),
      "Edge Types",
      "CELLS",
    );
    return [0, 2, 4, 6].map((ninths) => types.filter((type) => Math.round(9 * type) === ninths).length);
  }
  expect(counts({ manifoldEdges: true })).toEqual([17, 1, 1, 1]);
  expect(counts({ boundaryEdges: false })).toEqual([0, 1, 1, 0]);
  expect(counts({ nonManifoldEdges: false, featureEdges: false, manifoldEdges: true })).toEqual([
    17, 0, 0, 2,
  ]);
});

test("a triangle that names a point twice makes no edge", () => {
  const { points, polys } = sphere(6);
  const [a, b] = polys[0];
  expect(cellCount(edgesOf(mesh({ points, polys: [...polys, [a, b, b]] })))).toBe(0);
});

test("ranks share out the edges, each once, in whatever order they hold the cells", () => {
  const { points, polys } = cube(2);
  const [first, second] = [polys, polys.toReversed()].map((order, rank) => {
    const pieces = halves(mesh({ points, polys: order }), (x, y) => x + y > 0);
    return totalLength(edgesOf(pieces[rank]));
  });
  expect(first * second).toBeGreaterThan(0);
  expect(first + second).toBeCloseTo(24, 12);
});
