import { expect, test } from "vitest";
import { MaskPoints } from "../../../../core/filters/extract/index.ts";
import { image, rectilinearGrid } from "../../../../core/index.ts";
import { cellList, pointList, withFields } from "../../../support/grids.ts";
import { runOnPieces } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const mask = (data, settings) => run(MaskPoints("input", settings), data);
const line = (count, more) => withFields(image({ dimensions: [count], ...more }), { x: (x) => x });

test("it strides from the offset, up to the maximum, past ghost points", () => {
  expect(valuesOf(mask(line(20), { onRatio: 7, offset: 3 }), "x")).toEqual([3, 10, 17]);
  expect(valuesOf(mask(line(20), { maximumNumberOfPoints: 3 }), "x")).toEqual([0, 2, 4]);
  const ghosted = line(5, { pointData: { vtkGhostType: Uint8Array.of(1, 0, 0, 0, 1) } });
  expect(valuesOf(mask(ghosted), "x")).toEqual([1, 3]);
});

test("the points get no cell, one cell, or one each", () => {
  const cells = (settings) => cellList(mask(line(4), settings)).map(({ ids }) => ids);
  expect(cells({})).toEqual([]);
  expect(cells({ generateVertices: true })).toEqual([[0, 1]]);
  expect(cells({ generateVertices: true, singleVertexPerCell: true })).toEqual([[0], [1]]);
  expect(cells({ generateVertices: true, offset: 9 })).toEqual([]);
});

// Half the points lie in the first quarter of x.
const x = Array.from({ length: 40 }, (_, at) => ((at + 0.5) / 40) ** 2);
const even = (count) => Array.from({ length: count }, (_, at) => at / (count - 1));
const sheet = rectilinearGrid({ x, y: even(200) });
const block = rectilinearGrid({ x, y: even(15), z: even(15) });

test.each([
  ["Randomized Id Strides", sheet, 0.5],
  ["Random Sampling", sheet, 0.5],
  ["Spatially Stratified Random Sampling", sheet, 0.5],
  ["Uniform Spatial Distribution (Bounds Based)", sheet, 0.25],
  ["Uniform Spatial Distribution (Surface Sampling)", sheet, 0.25],
  ["Uniform Spatial Distribution (Volume Sampling)", block, 0.25],
])("%s takes distinct points, spread as it says, the same each time", (randomSamplingMode, grid, share) => {
  const settings = { randomSampling: true, randomSamplingMode, maximumNumberOfPoints: 500 };
  const points = pointList(mask(grid, settings));
  expect(new Set(points.map(String)).size).toBe(points.length);
  expect(points.length).toBeLessThanOrEqual(500);
  expect(points.length).toBeGreaterThan(450);
  expect(Math.abs(points.filter(([x]) => x < 0.25).length / points.length - share)).toBeLessThan(0.06);
  expect(pointList(mask(grid, settings))).toEqual(points);
  expect(pointList(mask(grid, { ...settings, maximumNumberOfPoints: 0 }))).toEqual([]);
});

test("strata of a lattice are its blocks, and each gives one point", () => {
  const settings = { randomSampling: true, randomSamplingMode: "Spatially Stratified Random Sampling" };
  const points = pointList(mask(image({ dimensions: [16, 16] }), { ...settings, maximumNumberOfPoints: 16 }));
  expect(new Set(points.map(([x, y]) => `${x >> 2} ${y >> 2}`)).size).toBe(16);
});

test("ranks share a maximum by their numbers of points", () => {
  const settings = { maximumNumberOfPoints: 20, proportionallyDistributeMaximumNumberOfPoints: true };
  const outputs = runOnPieces(MaskPoints("input", settings), [line(0), line(100), line(300)]);
  expect(outputs.map(({ points }) => points.tuples)).toEqual([0, 5, 15]);
});
