import { expect, test } from "vitest";
import { Contour, Slice } from "../../../../core/index.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const grid = withFields(VOLUMES.hexahedra(3), { f: (x, y, z) => x + 2 * y + 2 * z });
const APART = { pointMergeMethod: "Don't Merge Points" };

/** Each cell's corners, with the value at each. */
function cornersOf(surface) {
  const [points, values] = [pointList(surface), valuesOf(surface, "f")];
  return cellList(surface).map(({ ids }) => ids.map((id) => [...points[id], values[id]]));
}

test.each([
  [Contour, { contourBy: "f", isosurfaces: [0.1] }, APART],
  [Contour, { contourBy: "f", isosurfaces: [0.1], generateTriangles: false }, APART],
  [Slice, { triangulateTheSlice: false }, { mergeDuplicatedPointsInTheSlice: false }],
])("the cells stay as they are, each on points of its own: %#", (Filter, properties, apart) => {
  const merged = run(Filter("input", properties), grid);
  const unmerged = run(Filter("input", { ...properties, ...apart }), grid);
  expect(cornersOf(unmerged)).toEqual(cornersOf(merged));
  expect(cellList(unmerged).flatMap(({ ids }) => ids)).toEqual([...pointList(unmerged).keys()]);
  expect(pointList(unmerged).length).toBeGreaterThan(pointList(merged).length);
});

test("normals face the lower values", () => {
  const normals = valuesOf(
    run(Contour("input", { contourBy: "f", isosurfaces: [0.1], ...APART }), grid),
    "Normals",
  );
  expect(normals.length).toBeGreaterThan(0);
  for (const [at, value] of normals.entries()) expect(value).toBeCloseTo(at % 3 === 0 ? -1 / 3 : -2 / 3, 5);
});
