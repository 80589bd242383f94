import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { pointCount } from "../../../../core/data/counts.ts";
import { image } from "../../../../core/data/grids.ts";
import { unstructuredGrid } from "../../../../core/data/meshes.ts";
import { SurfaceFlow, SurfaceVectors } from "../../../../core/filters/surface/index.ts";
import { signedVolume } from "../../../support/geometry.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cube,
  digits,
  distance,
  halves,
  mesh,
  miswound,
  range,
  sheet,
  sphere,
} from "../../../support/surfaces.ts";

const tilted = sheet(3, 2, (u, v) => [3 * u, 2 * v, 4 * u]);
const uniform = { v: () => [5, 7, 0] };

test.each([
  ["Parallel", "v", [1.8, 7, 2.4]],
  ["Perpendicular", "v", [3.2, 0, -2.4]],
  ["PerpendicularScale", "Perpendicular Scale", [4]],
])("%s gives that part of a vector, also where faces are miswound", (constraintMode, name, expected) => {
  const values = valuesOf(
    run(SurfaceVectors("input", { constraintMode }), mesh(miswound(tilted), uniform)),
    name,
  );
  expect(values).toHaveLength(12 * expected.length);
  for (const [at, value] of values.entries()) expect(value).toBeCloseTo(expected[at % expected.length], 12);
});

/** Its divergence is 6. */
const source = { v: (x, y, z) => [x + y, 2 * y + 1, 3 * z - x] };
const flowOf = (data, options) => run(SurfaceFlow("input", { selectInputVectors: "v" }), data, options);

test("the flow into a closed surface is minus the divergence times its volume, even with sharp edges", () => {
  expect(valuesOf(flowOf(mesh(miswound(cube(2)), source)), "Surface Flow")[0]).toBeCloseTo(-6 * 8, 10);
  const ball = mesh(sphere(3), source);
  expect(valuesOf(flowOf(ball), "Surface Flow")[0]).toBeCloseTo(-6 * signedVolume(ball), 10);
});

test("images and quadratic cells count too, summed over blocks at their centroid", () => {
  const flat = image({ dimensions: [3, 2, 1] });
  const points = digits("000 200 020 100 110 010").flat();
  const curved = unstructuredGrid({ points, types: "quadraticTriangle", connectivity: range(6) });
  const output = flowOf(multiBlock([flat, curved].map((grid) => withFields(grid, { v: () => [1, 0, 3] }))));
  expect(valuesOf(output, "Area", "CELLS")).toEqual([4]);
  expect(valuesOf(output, "Surface Flow")).toEqual([-12]);
  expect(valuesOf(output, "v")).toEqual([4, 0, 12]);
  expect(distance(pointList(output)[0], [5 / 6, 7 / 12, 0])).toBeLessThan(1e-12);
});

test("the first rank gets the whole flow although it holds nothing, and ghost cells count once", () => {
  const pieces = [mesh({ points: [] }), ...halves(mesh(cube(2), source), (x) => x > 0)];
  const outputs = onRanks(3, (communicator) =>
    run(SurfaceFlow("input"), pieces[communicator.rank], { communicator }),
  );
  expect(outputs.map(pointCount)).toEqual([1, 0, 0]);
  expect(valuesOf(outputs[0], "Surface Flow")[0]).toBeCloseTo(-48, 10);
  for (const { pointData } of outputs)
    expect(pointData.map(({ name }) => name)).toEqual(["Surface Flow", "v"]);
});

test("a volume is refused, with the remedy", () => {
  expect(() => flowOf(withFields(VOLUMES.image(2), source))).toThrow(/needs a surface.*Put Slice/s);
});
