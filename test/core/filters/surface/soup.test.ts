import fc from "fast-check";
import { expect, test } from "vitest";
import { pointCount } from "../../../../core/data/counts.ts";
import {
  Decimate,
  LoopSubdivision,
  QuadricClustering,
  Subdivide,
} from "../../../../core/filters/resolution/index.ts";
import {
  Curvature,
  FeatureEdges,
  GenerateSurfaceNormals,
  Smooth,
  SurfaceFlow,
  SurfaceVectors,
  TriangleStrips,
  Triangulate,
} from "../../../../core/filters/surface/index.ts";
import { LinearExtrusion, RotationalExtrusion, Tube } from "../../../../core/filters/sweep/index.ts";
import { pointList } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";
import { mesh, sheet } from "../../../support/surfaces.ts";

const FILTERS = [
  Triangulate("input"),
  TriangleStrips("input"),
  GenerateSurfaceNormals("input", { computeCellNormals: true }),
  FeatureEdges("input", { coloring: true }),
  Curvature("input"),
  Curvature("input", { curvatureType: "Mean" }),
  SurfaceVectors("input", { selectInputVectors: "v" }),
  SurfaceFlow("input", { selectInputVectors: "v" }),
  Smooth("input"),
  Decimate("input", { targetReduction: 0.6 }),
  QuadricClustering("input", { useFeatureEdges: true, useFeaturePoints: true, useInputPoints: false }),
  Subdivide("input"),
  LoopSubdivision("input"),
  LinearExtrusion("input"),
  RotationalExtrusion("input", { angle: 90, resolution: 2 }),
  Tube("input"),
];

// So few points on so small a lattice make every kind of fault common: repeated, coincident and collinear points,
// edges of many faces, opposite windings, and cells that are too short or empty.
const point = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(1));
const cells = (most) => fc.array(fc.array(fc.nat(7), { maxLength: 6 }), { maxLength: most });
const soup = fc.record({
  points: fc.array(point, { minLength: 8, maxLength: 8 }),
  verts: cells(1),
  lines: cells(2),
  polys: cells(10),
  strips: cells(2),
});
const fields = { v: (x, y, z) => [y, z, x] };

test.each(FILTERS)("$id makes valid, finite data of any soup of cells", (node) => {
  const property = fc.property(soup, (cellsAndPoints) => {
    const output = run(node, mesh(cellsAndPoints, fields));
    const arrays = [output.points, ...output.pointData, ...output.cellData];
    expect(
      arrays.filter(({ buffers }) => !buffers[0].every(Number.isFinite)).map(({ name }) => name),
    ).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each(FILTERS)("$id takes no data, and keeps what is far from a point that is not finite", (node) => {
  expect(pointCount(run(node, mesh({ points: [] }, fields)))).toBe(node.id === "SurfaceFlow" ? 1 : 0);
  if (node.id === "SurfaceFlow") return;
  const { points, polys } = sheet(6, 6);
  for (const value of [Number.NaN, Infinity]) {
    const output = run(
      node,
      mesh({ points: points.with(8, [value, 0, 0]), polys, lines: [[6, 7, 8, 9]] }, fields),
    );
    const finite = pointList(output).filter((position) => position.every(Number.isFinite));
    expect(finite.length).toBeGreaterThan(Math.max(3, pointCount(output) / 2));
  }
});
