import { expect, test } from "vitest";
import { MeshQuality, unstructuredGrid } from "../../../../core/index.ts";
import { run, valuesOf } from "../../../support/run.ts";

test("a quadratic triangle is measured by its corners, and only in the second array", () => {
  const points = [0, 0, 0, 2, 0, 0, 0, 3, 0, 1, -1, 0, 2, 2, 0, -1, 1, 0];
  const curved = unstructuredGrid({ points, types: [22], connectivity: [0, 1, 2, 3, 4, 5] });
  const result = run(
    MeshQuality("input", { triangleQualityMeasure: "Area", linearApproximation: true }),
    curved,
  );
  expect(valuesOf(result, "Quality (Linear Approx)", "CELLS")).toEqual([3]);
  expect(valuesOf(result, "Quality", "CELLS")).toEqual([Number.NaN]);
});
