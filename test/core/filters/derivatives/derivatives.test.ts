import { describe, expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData, withPointData } from "../../../../core/data/attributes.ts";
import { image } from "../../../../core/data/grids.ts";
import { unstructuredGrid } from "../../../../core/data/meshes.ts";
import { ComputeDerivatives, Gradient } from "../../../../core/filters/derivatives/index.ts";
import { CellCenters } from "../../../../core/filters/measure/index.ts";
import { CELLS, expectClose, moved, singleCell, warped } from "../../../support/cells.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const f = (x, y, z) => 7 + 2 * x - 3 * y + 5 * z;
const v = (x, y, z) => [x + 2 * y + 3 * z, 4 * x + 5 * y + 6 * z, 7 * x + 9 * y - 2 * z];
const TENSOR = [1, 2, 3, 4, 5, 6, 7, 9, -2];
const gradient = (data, properties = {}) => run(Gradient("input", { scalarArray: "f", ...properties }), data);

function expectEverywhere(data, name, tuple, association = "POINTS") {
  const values = valuesOf(data, name, association);
  expect(values.length).toBeGreaterThan(0);
  expectClose(
    values,
    values.map((_, at) => tuple[at % tuple.length]),
    1e-8,
  );
}

describe("Gradient", () => {
  test.each(Object.keys(CELLS))("is exact for a linear field on a %s, along the cell", (type) => {
    const grid = withFields(
      moved(singleCell(type), (x, y, z) => [2 * x + y, y - z, 3 * z]),
      { f },
    );
    const expected = [2, -3, 5].map((slope, axis) => (axis < CELLS[type][0] ? slope : 0));
    expectEverywhere(gradient(grid), "Gradient", expected);
    expectEverywhere(run(ComputeDerivatives("input"), grid), "ScalarGradient", expected, "CELLS");
  });

  test.each(Object.keys(CELLS).filter((type) => /quadratic/.test(type)))(
    "is exact for a quadratic field on a %s",
    (type) => {
      const grid = withFields(singleCell(type), { f: (x, y, z) => x * x + y * z });
      // A pyramid has quadratic functions only along its axis.
      const onPyramid = withFields(singleCell(type), { f: (_x, _y, z) => z * z });
      const expected = ([x, y, z]) =>
        /Pyramid/.test(type) ? [0, 0, 2 * z] : [2 * x, z, CELLS[type][0] === 3 ? y : 0];
      expectClose(
        valuesOf(gradient(/Pyramid/.test(type) ? onPyramid : grid), "Gradient"),
        pointList(grid).map(expected),
        1e-3,
      );
    },
  );

  test.each(Object.keys(VOLUMES))(
    "gives the tensor of a linear flow on %s, and what follows from it",
    (kind) => {
      const all = {
        scalarArray: "v",
        computeDivergence: true,
        computeVorticity: true,
        computeQCriterion: true,
      };
      for (const grid of [VOLUMES[kind](3), warped(VOLUMES[kind](3))]) {
        const output = gradient(withFields(grid, { v }), all);
        expectEverywhere(output, "Gradient", TENSOR);
        expectEverywhere(output, "Divergence", [4]);
        expectEverywhere(output, "Vorticity", [3, -4, 2]);
        expectEverywhere(output, "Q Criterion", [-98]);
      }
    },
  );

  test("follows an image's direction and negative spacing, and lies in a flat image", () => {
    const options = { spacing: [-1, 2, 0.5], direction: [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1] };
    expectEverywhere(
      gradient(withFields(image({ dimensions: [3, 2, 4], ...options }), { f })),
      "Gradient",
      [2, -3, 5],
    );
    expectEverywhere(gradient(withFields(image({ dimensions: [1, 3, 3] }), { f })), "Gradient", [0, -3, 5]);
  });

  test("takes central differences inside and one-sided ones at the ends", () => {
    const row = image({ dimensions: [4, 1, 1], pointData: { f: Int16Array.of(0, 1, 4, 9) } });
    const alongX = (properties) =>
      valuesOf(gradient(row, properties), "Gradient").filter((_, at) => at % 3 === 0);
    expect(alongX({})).toEqual([1, 2, 4, 5]);
    expect(alongX({ boundaryMethod: "Smoothed" })).toEqual([0.5, 2, 4, 2.5]);
  });

  test.each(["image", "rectilinear", "curvilinear"])(
    "differentiates a cell array of a %s grid between centres",
    (kind) => {
      const grid = VOLUMES[kind](3);
      const values = Float64Array.from(pointList(run(CellCenters("input"), grid)), (center) => f(...center));
      expectEverywhere(gradient(withCellData(grid, dataArray("f", values))), "Gradient", [2, -3, 5], "CELLS");
    },
  );

  test("does not read hidden points", () => {
    const row = image({ dimensions: [5, 1, 1], pointData: { f: [0, 2, Number.NaN, 6, 8] } });
    const output = gradient(withPointData(row, dataArray("vtkGhostType", Uint8Array.of(0, 0, 2, 0, 0))));
    expectClose(
      valuesOf(output, "Gradient"),
      [2, 2, 0, 2, 2].map((slope) => [slope, 0, 0]),
    );
  });

  test("counts the cells that the option names, and marks points without any", () => {
    const points = [...CELLS.tetra[2].flat(), -1, 0, 0];
    const grid = withFields(
      unstructuredGrid({ points, types: [3, 10], connectivity: [4, 0, 0, 1, 2, 3], offsets: [0, 2, 6] }),
      { f },
    );
    const ends = (properties) => valuesOf(gradient(grid, properties), "Gradient").toSpliced(3, 9);
    expectClose(ends({ contributingCellOption: "All" }), [2, -1.5, 2.5, 2, 0, 0]);
    expectClose(ends({ contributingCellOption: "Patch" }), [2, -3, 5, 2, 0, 0]);
    expectClose(ends({ replacementValueOption: "Zero", fasterApproximation: true }), [2, -3, 5, 0, 0, 0]);
    expect(ends({})[3]).toBeNaN();
  });

  test("refuses the curl of a scalar", () => {
    expect(() => gradient(withFields(VOLUMES.image(1), { f }), { computeVorticity: true })).toThrow(
      '"f" has 1',
    );
  });
});

describe("ComputeDerivatives", () => {
  test.each(Object.keys(VOLUMES))("gives the vorticity and strain of a linear flow on %s", (kind) => {
    const node = ComputeDerivatives("input", { outputVectorType: "Vorticity", outputTensorType: "Strain" });
    const output = run(node, withFields(VOLUMES[kind](2), { v }));
    expectEverywhere(output, "Vorticity", [3, -4, 2], "CELLS");
    expectEverywhere(output, "Strain", [1, 3, 5, 3, 5, 7.5, 5, 7.5, -2], "CELLS");
  });

  test("refuses a named array that is missing", () => {
    expect(() =>
      run(ComputeDerivatives("input", { vectors: "w" }), withFields(VOLUMES.image(1), { f, v })),
    ).toThrow('no array "w"');
  });
});
