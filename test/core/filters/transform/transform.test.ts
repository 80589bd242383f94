import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { polyData, unstructuredGrid } from "../../../../core/data/meshes.ts";
import { Elevation } from "../../../../core/filters/attributes/index.ts";
import {
  Reflect as Mirror,
  Transform,
  WarpByScalar,
  WarpByVector,
} from "../../../../core/filters/transform/index.ts";
import { cellSizes } from "../../../../core/kernels/elements/sizes.ts";
import { Sphere } from "../../../../core/sources/index.ts";
import { signedVolume } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const near = (values, digits = 10) => values.flat().map((value) => expect.closeTo(value, digits));

test("a transform scales, turns about y, x and z, then moves; vectors do not move", () => {
  const grid = withFields(VOLUMES.image(2), { v: (...point) => point });
  const output = run(
    Transform("input", {
      transform: { type: "Transform", scale: [2, 3, 4], rotate: [90, 90, 0], translate: [1, 0, 0] },
    }),
    grid,
  );
  expect(pointList(output).flat()).toEqual(
    near(pointList(grid).map(([x, y, z]) => [4 * z + 1, 2 * x, 3 * y])),
  );
  expect(valuesOf(output, "v")).toEqual(near(pointList(grid).map(([x, y, z]) => [4 * z, 2 * x, 3 * y])));
});

test("the normals of a stretched and mirrored sphere are those of the ellipsoid", () => {
  const output = run(Transform(Sphere(), { transform: { type: "Transform", scale: [-2, 1, 3] } }));
  const gradients = pointList(output).map(([x, y, z]) => [x / 4, y, z / 9]);
  expect(valuesOf(output, "Normals")).toEqual(
    near(
      gradients.map((g) => g.map((part) => part / Math.hypot(...g))),
      6,
    ),
  );
});

test("warps move points along a vector, a given direction, or their normals", () => {
  const grid = withFields(VOLUMES.image(10), { v: (x, y) => [y, 0, x], h: (x) => x });
  const points = pointList(grid);
  expect(pointList(run(WarpByVector("input", { scaleFactor: 2 }), grid)).flat()).toEqual(
    near(points.map(([x, y, z]) => [x + 2 * y, y, z + 2 * x])),
  );
  expect(pointList(run(WarpByScalar("input", { scalars: "h", normal: [0, 3, 0] }), grid)).flat()).toEqual(
    near(points.map(([x, y, z]) => [x, y + 3 * x, z])),
  );
  const swollen = run(WarpByScalar(Elevation(Sphere(), { scalarRange: [1, 1] })));
  expect(pointList(swollen).map((point) => Math.hypot(...point))).toEqual(near(new Array(50).fill(1.5), 6));
  expect(swollen.pointData.map(({ name }) => name)).toEqual(["Elevation"]);
});

test.each(Object.keys(VOLUMES))("the mirror image of %s has the same positive volume", (kind) => {
  for (const plane of ["X Min", "Y Max", "Z"]) {
    expect(signedVolume(run(Mirror("input", { plane }), VOLUMES[kind](2)))).toBeCloseTo(16, 10);
  }
});

test("a mirrored quadratic cell keeps each node between its corners", () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const middles = (ends) =>
    ["01", "12", "20", "03", "13", "23"].map(([a, b]) => ends[a].map((x, axis) => (x + ends[b][axis]) / 2));
  const cell = unstructuredGrid({
    points: [...corners, ...middles(corners)].flat(),
    types: "quadraticTetra",
    connectivity: [...new Array(10).keys()],
  });
  const output = run(Mirror("input", { plane: "X", center: 2, copyInput: false }), cell);
  const nodes = cellList(output)[0].ids.map((id) => pointList(output)[id]);
  expect(nodes.slice(4)).toEqual(middles(nodes));
  expect(cellSizes(output, heap)[0]).toBeCloseTo(1 / 6, 10);
});

test.each([
  [3, [2, 1, 0]],
  [4, [0, 0, 1, 2, 3]],
])("a mirrored strip of %i points faces the other way", (size, ids) => {
  const strip = polyData({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0],
    strips: { connectivity: [0, 1, 2, 3].slice(0, size), size },
  });
  expect(cellList(run(Mirror("input", { copyInput: false }), strip))[0].ids).toEqual(ids);
});

test("fields are mirrored in the plane of all ranks' bounds", () => {
  const fields = { v: () => [1, 2, 3], stress: () => [1, 2, 3, 4, 5, 6] };
  const piece = (rank) => withFields({ ...VOLUMES.image(1), origin: [0, 2 * rank, 0] }, fields);
  const node = Mirror("input", { plane: "Y Max", copyInput: false });
  const [first] = onRanks(2, (communicator) => run(node, piece(communicator.rank), { communicator }));
  expect(pointList(first)[0]).toEqual([0, 8, 0]);
  expect(valuesOf(first, "v").slice(0, 3)).toEqual([1, -2, 3]);
  expect(valuesOf(first, "stress").slice(0, 6)).toEqual([1, 2, 3, -4, -5, 6]);
});
