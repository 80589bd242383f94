import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { IDENTITY } from "../../../../core/data/points.ts";
import { ExtractCellsByRegion, Threshold } from "../../../../core/filters/extract/index.ts";
import { image, polyData } from "../../../../core/index.ts";
import { signedVolume } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { centresOf, withGhostCells } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const keptOf = (data, settings) => valuesOf(run(Threshold("input", settings), data), "cell", "CELLS");
const line = (values) => withFields(image({ dimensions: [values.length], pointData: { f: values } }));

describe.each(Object.entries(VOLUMES))("%s", (_, make) => {
  const grid = withFields(make(4), { x: (x) => x, at: (...point) => point });

  test("a threshold and its inverse split the volume, and arrays follow their points and cells", () => {
    const settings = { scalars: "x", lowerThreshold: -1e-9 };
    const [kept, rest] = [false, true].map((invert) =>
      run(Threshold("input", { ...settings, invert }), grid),
    );
    expect([signedVolume(kept), signedVolume(rest)]).toEqual([expect.closeTo(4, 9), expect.closeTo(4, 9)]);
    expect(valuesOf(kept, "at")).toEqual(pointList(kept).flat());
    expect(new Set(cellList(kept).flatMap(({ ids }) => ids)).size).toBe(kept.points.tuples);
    const centres = centresOf(grid);
    expect(centresOf(kept)).toEqual(valuesOf(kept, "cell", "CELLS").map((cell) => centres[cell]));
  });

  test("the cells inside, outside and across a sphere are all the cells, each once", () => {
    const intersectWith = { type: "Sphere", center: [0.1, 0, 0], radius: 1.05 };
    const parts = [
      {},
      { extractionSide: "outside" },
      { extractIntersected: true, extractOnlyIntersected: true },
    ].map((settings) => run(ExtractCellsByRegion("input", { intersectWith, ...settings }), grid));
    const cells = parts.flatMap((part) => valuesOf(part, "cell", "CELLS"));
    expect(cells.sort((a, b) => a - b)).toEqual(valuesOf(grid, "cell", "CELLS"));
    const farthest = Math.max(...pointList(parts[0]).map(([x, y, z]) => Math.hypot(x - 0.1, y, z)));
    expect(farthest).toBeGreaterThan(0.8);
    expect(farthest).toBeLessThan(1.05);
  });
});

test("on images of any shape, a cell stays if all its points pass, or any", () => {
  const side = fc.integer({ min: 1, max: 6 });
  const values = fc.array(fc.constantFrom(0, 1, 1, 1, 1, 2, Number.NaN), { minLength: 216, maxLength: 216 });
  fc.assert(
    fc.property(fc.tuple(side, side, side), values, fc.boolean(), (dimensions, all, allScalars) => {
      const f = all.slice(0, dimensions[0] * dimensions[1] * dimensions[2]);
      const grid = withFields(image({ dimensions, pointData: { f } }));
      const cells = cellList(grid);
      const passes = ({ ids }) => ids[allScalars ? "every" : "some"]((id) => f[id] === 1);
      const output = run(
        Threshold("input", { scalars: "f", lowerThreshold: 1, upperThreshold: 1, allScalars }),
        grid,
      );
      const [before, after] = [pointList(grid), pointList(output)];
      expect(cellList(output).map(({ ids }) => ids.map((id) => after[id]))).toEqual(
        cells.filter(passes).map(({ ids }) => ids.map((id) => before[id])),
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("each method keeps its threshold itself", () => {
  const cells = { scalars: ["CELLS", "cell"], lowerThreshold: 1, upperThreshold: 3 };
  const grid = line([0, 0, 0, 0, 0, 0]);
  expect(keptOf(grid, cells)).toEqual([1, 2, 3]);
  expect(keptOf(grid, { ...cells, thresholdMethod: "Below Lower Threshold" })).toEqual([0, 1]);
  expect(keptOf(grid, { ...cells, thresholdMethod: "Above Upper Threshold" })).toEqual([3, 4]);
});

test("a continuous range finds the cells that a negative level passes through, and no others", () => {
  const settings = { scalars: "f", lowerThreshold: -1.5, upperThreshold: -1.5, allScalars: false };
  const grid = line([-4, -3, -2, -1, 0]);
  expect(keptOf(grid, settings)).toEqual([]);
  expect(keptOf(grid, { ...settings, useContinuousCellRange: true })).toEqual([2]);
  expect(keptOf(grid, { ...settings, useContinuousCellRange: true, invert: true })).toEqual([0, 1, 3]);
});

test("a vector is tested by one component, by all, by any, or by its length", () => {
  const v = { values: Int16Array.of(1, 1, 1, 9, 9, 1, 9, 9), components: 2 };
  const grid = withFields(image({ dimensions: [5], cellData: { v } }));
  const kept = (settings) => keptOf(grid, { scalars: "v", upperThreshold: 2, ...settings });
  expect(kept({})).toEqual([0, 1]);
  expect(kept({ selectedComponent: 1 })).toEqual([0, 2]);
  expect(kept({ selectedComponent: 2, upperThreshold: 9.03 })).toEqual([0]);
  expect(kept({ componentMode: "All" })).toEqual([0]);
  expect(kept({ componentMode: "Any" })).toEqual([0, 1, 2]);
  expect(() => kept({ selectedComponent: 3 })).toThrow(/no component 3/);
});

test("blanked cells go, also when inverted, and duplicates keep their marks", () => {
  const grid = withGhostCells(line([0, 0, 0, 0, 0]), (x) => [0, 32, 1, 8][Math.floor(x)]);
  const output = run(Threshold("input", { scalars: "f", lowerThreshold: 1, invert: true }), grid);
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 2]);
  expect(valuesOf(output, "vtkGhostType", "CELLS")).toEqual([0, 1]);
});

test("polydata keeps the type of each cell", () => {
  const cell = (...connectivity) => ({ connectivity, size: connectivity.length });
  const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 2, 2, 2];
  const mesh = polyData({
    points,
    verts: cell(4),
    lines: cell(0, 1, 3),
    polys: cell(0, 1, 2),
    strips: cell(0, 1, 2, 3),
  });
  const output = run(
    Threshold("input", { scalars: "z", upperThreshold: 0 }),
    withFields(mesh, { z: (_, __, z) => z }),
  );
  expect([...output.types]).toEqual([4, 5, 6]);
});

test("a turned image gives hexahedra, since voxels lie along the axes", () => {
  const typeWith = (direction) =>
    run(Threshold("input"), withFields(image({ dimensions: [2, 2, 2], direction }))).types[0];
  expect([typeWith(IDENTITY), typeWith([0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1])]).toEqual([11, 12]);
});

test("settings that cannot be meant are refused before the run", () => {
  expect(() => ExtractCellsByRegion("input", { extractOnlyIntersected: true })).toThrow(/Set both/);
  expect(() => Threshold("input", { lowerThreshold: 2, upperThreshold: 1 })).toThrow(/Swap them/);
  expect(() => Threshold("input", { thresholdMethod: "Above Upper Threshold", lowerThreshold: 1 })).toThrow(
    /needs "upperThreshold"/,
  );
});
