import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { Gradient, image, rectilinearGrid } from "../../../../core/index.ts";
import { mixedMesh, withAwkwardFields, withSomeGhosts } from "../../../support/awkward.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { run, valuesOf } from "../../../support/run.ts";

const FLOW = { scalarArray: "v", computeDivergence: true, computeVorticity: true, computeQCriterion: true };
const TURNED = image({ dimensions: [37, 29, 23], direction: [0, 0.6, 0.8, 0, -0.8, 0.6, 1, 0, 0] });
const ticks = (length) => Array.from({ length }, (_, at) => at ** 1.5);
const SHEET = rectilinearGrid({ x: [0], y: ticks(150), z: ticks(140) });

test.each([
  ["a turned image", TURNED, Float64Array, FLOW],
  ["an image, with no gradient kept", TURNED, Float32Array, { ...FLOW, computeGradient: false }],
  ["cells", TURNED, Float32Array, { ...FLOW, scalarArray: "c" }],
  ["whole numbers on a sheet", SHEET, Float64Array, { scalarArray: "n" }],
])("differences of %s are the same on any number of threads", (_, grid, Type, settings) => {
  const data = withAwkwardFields(grid, Type, 1);
  expect(expectSameEverywhere(Gradient("input", settings), data)).toEqual(["differenceRows"]);
});

test("the flow is the same whether or not the gradient is kept", () => {
  const data = withAwkwardFields(TURNED, Float64Array, 2);
  const [kept, dropped] = [true, false].map((computeGradient) =>
    run(Gradient("input", { ...FLOW, computeGradient }), data),
  );
  for (const name of ["Divergence", "Vorticity", "Q Criterion"])
    expect(valuesOf(dropped, name).join() === valuesOf(kept, name).join(), name).toBe(true);
});

test.each([
  [Float64Array, Float64Array, FLOW],
  [Float32Array, Float32Array, { scalarArray: "w", contributingCellOption: "Patch" }],
  [Float32Array, Float64Array, { scalarArray: "n", contributingCellOption: "All" }],
])(
  "gradients on mixed cells of %o and %o are the same on any number of threads",
  (Points, Type, settings) => {
    const data = withSomeGhosts(withAwkwardFields(mixedMesh(17, Points, 3, true), Type, 4), 5);
    expect(expectSameEverywhere(Gradient("input", settings), data)).toContain("addCorners");
  },
);

test("a linear field is exact on mixed cells, collapsed ones too, however the chunks fall", () => {
  const mesh = mixedMesh(17, Float64Array, 6, true);
  const [xyz] = mesh.points.buffers;
  const f = new Float64Array(xyz.length / 3).map(
    (_, at) => 2 * xyz[3 * at] - 3 * xyz[3 * at + 1] + 5 * xyz[3 * at + 2],
  );
  const result = run(Gradient("input", { scalarArray: "f" }), withPointData(mesh, dataArray("f", f)), {
    threads: 2,
  });
  // A point that only flat cells have gets NaN.
  const errors = valuesOf(result, "Gradient")
    .map((slope, at) => Math.abs(slope - [2, -3, 5][at % 3]))
    .filter((error) => !Number.isNaN(error));
  expect(errors.length).toBeGreaterThan(0.99 * xyz.length);
  expect(Math.max(...errors)).toBeLessThan(1e-9);
});
