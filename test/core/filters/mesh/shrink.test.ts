import { expect, test } from "vitest";
import { Shrink } from "../../../../core/filters/mesh/index.ts";
import { signedVolume } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { centresOf, runOnPieces, slabsWithGhosts } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

test.each(Object.entries(VOLUMES))(
  "%s: cells keep their centres and values, and scale by the cube",
  (_, make) => {
    const grid = withFields(make(2), { at: (...point) => point });
    const output = run(Shrink("input", { shrinkFactor: 0.7 }), grid);
    expect(signedVolume(output)).toBeCloseTo(8 * 0.7 ** 3, 9);
    expect(centresOf(output).flat()).toEqual(
      centresOf(grid)
        .flat()
        .map((value) => expect.closeTo(value, 12)),
    );
    const points = pointList(grid);
    expect(valuesOf(output, "at")).toEqual(
      cellList(grid).flatMap(({ ids }) => ids.flatMap((id) => points[id])),
    );
  },
);

test("ghost cells are left out", () => {
  expect(runOnPieces(Shrink("input"), slabsWithGhosts(4, [1])).map(signedVolume)).toEqual([
    expect.closeTo(2, 9),
    expect.closeTo(6, 9),
  ]);
});
