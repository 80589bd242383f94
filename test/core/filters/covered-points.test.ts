import { expect, test } from "vitest";
import { leavesOf } from "../../../core/data/composite.ts";
import { Delaunay2D, ExtractSelection, image, MaskPoints, overlappingAmr } from "../../../core/index.ts";
import { pointList, withFields } from "../../support/grids.ts";
import { run } from "../../support/run.ts";

test.each([
  MaskPoints("input", { onRatio: 1 }),
  Delaunay2D("input"),
  ExtractSelection("input", { selection: { type: "Query", fieldType: "POINT", queryString: "f >= 0" } }),
])("$id leaves out the coarse points that only covered cells have", (node) => {
  const coarse = image({ dimensions: [5, 2] });
  const fine = image({ dimensions: [5, 3], origin: [2, 0, 0], spacing: [0.5, 0.5, 0.5] });
  const amr = overlappingAmr([coarse, fine].map((grid) => [withFields(grid, { f: (x) => x })]));
  const [below, above] = leavesOf(run(node, amr)).map(pointList);
  expect(below.map(([x]) => x)).toEqual([0, 1, 2, 0, 1, 2]);
  expect(above).toHaveLength(15);
});
