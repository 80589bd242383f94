import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import { image } from "../../../../core/data/grids.ts";
import { heap } from "../../../../core/data/memory.ts";
import {
  CellDataToPointData,
  Median,
  PointDataToCellData,
} from "../../../../core/filters/averaging/index.ts";
import { toUnstructured } from "../../../../core/kernels/meshes/to-unstructured.ts";
import { mixedMesh, withAwkwardFields } from "../../../support/awkward.ts";
import { expectClose } from "../../../support/cells.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { cellList, pointList, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const names = (arrays) => arrays.map(({ name }) => name);
const sides = (max) => fc.array(fc.integer({ min: 1, max }), { minLength: 3, maxLength: 3 });
const field = (x, y, z) => [Math.sin(x + 2 * y + 5 * z), x * y - z];

test("both conversions are plain means, on grids of any shape and on their explicit cells", () => {
  const property = fc.property(sides(4), (dimensions) => {
    const grid = withFields(image({ dimensions }), { field });
    const [points, cells] = [pointList(grid), cellList(grid)];
    const atCells = cells.map(({ ids }) =>
      [0, 1].map((at) => mean(ids.map((id) => field(...points[id])[at]))),
    );
    const atPoints = points.map((_, point) =>
      mean(cells.flatMap(({ ids }, cell) => (ids.includes(point) ? [cell] : []))),
    );
    for (const data of [grid, toUnstructured(grid, heap)]) {
      expectClose(valuesOf(run(PointDataToCellData("input"), data), "field", "CELLS"), atCells);
      expectClose(valuesOf(run(CellDataToPointData("input"), data), "cell"), atPoints);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

describe("CellDataToPointData", () => {
  const row = image({ dimensions: [4, 1, 1], cellData: { a: [1, 3, 100], label: ["x", "y", "z"] } });

  test("leaves out hidden cells, keeps their marks, and carries text", () => {
    const output = run(
      CellDataToPointData("input"),
      withCellData(row, dataArray("vtkGhostType", Uint8Array.of(0, 0, 32))),
    );
    expect(valuesOf(output, "a")).toEqual([1, 2, 3, 0]);
    expect(valuesOf(output, "label")).toEqual(["x", "x", "y", "z"]);
    expect(names(output.cellData)).toEqual(["vtkGhostType"]);
  });

  test("converts the arrays that are named, and refuses an unknown one", () => {
    const convert = (name) =>
      run(
        CellDataToPointData("input", {
          processAllArrays: false,
          cellDataArrayToProcess: [name],
          passCellData: true,
        }),
        row,
      );
    expect([names(convert("a").pointData), names(convert("a").cellData)]).toEqual([["a"], ["a", "label"]]);
    expect(() => convert("b")).toThrow('no cell array "b"');
  });
});

test("PointDataToCellData rounds integers, and takes the commonest of labels", () => {
  const grid = image({
    dimensions: [3, 2, 1],
    pointData: { n: Int32Array.of(9, 2, 7, 9, 9, 1), big: BigInt64Array.of(5n, 4n, 4n, 5n, 3n, 3n) },
  });
  const convert = (name, categoricalData) =>
    valuesOf(run(PointDataToCellData("input", { categoricalData }), grid), name, "CELLS");
  expect([convert("n", false), convert("n", true), convert("big", false)]).toEqual([
    [7, 5],
    [9, 1],
    [5n, 3n],
  ]);
});

describe("Median", () => {
  test("agrees with sorting each box", () => {
    const property = fc.property(sides(5), sides(4), (dimensions, kernelSize) => {
      const f = (x, y, z) => Math.round(4 * Math.sin(7 * x + 3 * y * y + 11 * z));
      const grid = withFields(image({ dimensions }), { f });
      const points = pointList(grid);
      const expected = points.map((center) => {
        const isNear = (point) =>
          kernelSize.every(
            (size, axis) => Math.floor((point[axis] - center[axis] + (size >> 1)) / size) === 0,
          );
        const sorted = points
          .filter(isNear)
          .map((point) => f(...point))
          .sort((a, b) => a - b);
        return mean([sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]);
      });
      expectClose(
        valuesOf(run(Median("input", { selectInputScalars: "f", kernelSize }), grid), "f"),
        expected,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("removes a spike and a NaN from a cell array, keeps a step, and keeps the type", () => {
    const grid = image({
      dimensions: [10, 1, 1],
      cellData: { f: Float32Array.of(1, 1, 99, 1, 1, 5, 5, Number.NaN, 5) },
    });
    const output = run(Median("input", { kernelSize: [3, 3, 3] }), grid);
    expect(output.cellData[0].buffers[0]).toEqual(Float32Array.of(1, 1, 1, 1, 1, 5, 5, 5, 5));
  });
});

test.each([Float32Array, Float64Array])(
  "means of %o on mixed cells are right on any number of threads",
  (Type) => {
    const data = withAwkwardFields(mixedMesh(17, Type, 1), Type, 2);
    expect(expectSameEverywhere(PointDataToCellData("input"), data)).toEqual(["averageCells"]);
    const w = valuesOf(data, "w");
    const expected = cellList(data).flatMap(({ ids }) =>
      [0, 1, 2, 3, 4].map((at) => mean(ids.map((id) => w[5 * id + at]))),
    );
    expect(
      valuesOf(run(PointDataToCellData("input"), data), "w", "CELLS").join() === Type.from(expected).join(),
    ).toBe(true);
  },
);
