import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { ExtractSurface } from "../../../../core/filters/extract/index.ts";
import { Clean, CleanToGrid } from "../../../../core/filters/merge/index.ts";
import { Shrink } from "../../../../core/filters/mesh/index.ts";
import { polyData } from "../../../../core/index.ts";
import { mergePoints } from "../../../../core/kernels/geometry/merge-points.ts";
import { isWatertight, signedVolume, unsharedFaces } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

test("each point merges into the first kept one within the tolerance", () => {
  const coordinate = fc.oneof(
    fc.integer({ min: -9, max: 9 }).map((step) => step / 4),
    fc.constantFrom(0, -0, Number.NaN),
  );
  const cloud = fc.array(fc.tuple(coordinate, coordinate, fc.constantFrom(0, 1.3)), {
    maxLength: 120,
    size: "max",
  });
  fc.assert(
    fc.property(cloud, fc.constantFrom(0, 1e-300, 0.26, 0.6, 1.4), (points, tolerance) => {
      const kept = [];
      const expected = points.map((point, id) => {
        const near = kept.findIndex(
          (other) => Math.hypot(...point.map((x, axis) => x - points[other][axis])) <= tolerance,
        );
        return near < 0 ? kept.push(id) - 1 : near;
      });
      const { pointIds, newIds } = mergePoints(Float64Array.from(points.flat()), tolerance, heap);
      expect([[...pointIds], [...newIds]]).toEqual([kept, expected]);
    }),
    { seed: 4, numRuns: 60 },
  );
});

test.each(Object.entries(VOLUMES))("%s: cells that were taken apart are joined again", (_, make) => {
  const grid = withFields(make(2), { at: (...point) => point });
  const output = run(CleanToGrid(Shrink("input", { shrinkFactor: 1 })), grid);
  expect(pointList(output)).toHaveLength(pointList(grid).length);
  expect(unsharedFaces(output)).toHaveLength(unsharedFaces(grid).length);
  expect(signedVolume(output)).toBeCloseTo(8, 9);
  expect(valuesOf(output, "at")).toEqual(pointList(output).flat());
});

test("a polyhedron whose points merge lists each once", () => {
  const output = run(
    CleanToGrid("input", { toleranceIsAbsolute: true, absoluteTolerance: 9 }),
    VOLUMES.polyhedra(1),
  );
  expect(cellList(output)).toEqual([{ type: 42, ids: [0] }]);
});

test("a cracked surface becomes watertight once the tolerance spans the cracks", () => {
  const cracked = ExtractSurface(Shrink(ExtractSurface("input"), { shrinkFactor: 0.99 }));
  const closes = (settings) => isWatertight(run(Clean(cracked, settings), VOLUMES.image(2)));
  expect([0.001, 0.01].map((tolerance) => closes({ tolerance }))).toEqual([false, true]);
  expect(closes({ toleranceIsAbsolute: true, absoluteTolerance: 0.02 })).toBe(true);
  expect(closes({ tolerance: 0.01, pointMerging: false })).toBe(false);
});

// Points 1 and 2 coincide, and no cell uses the first.
const collapsing = withFields(
  polyData({
    points: [9, 9, 9, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 2, 2, 0],
    lines: { connectivity: [1, 2], size: 2 },
    polys: { connectivity: [1, 6, 2, 1, 2, 3, 4], offsets: [0, 3, 7] },
    strips: { connectivity: [1, 2, 3, 4, 1, 3, 4, 4, 5], offsets: [0, 4, 9] },
  }),
);

test("a collapsed cell becomes a simpler one, with its data, and a strip keeps its turns", () => {
  const output = run(Clean("input"), collapsing);
  expect(cellList(output).map(({ ids }) => ids)).toEqual([
    [0],
    [0, 4],
    [0, 1, 2],
    [0, 1, 2],
    [0, 1, 2, 2, 3],
  ]);
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 1, 2, 3, 4]);
});

test("or else it is dropped, with the points that only it had", () => {
  const settings = { convertLinesToPoints: false, convertPolysToLines: false, convertStripsToPolys: false };
  const output = run(Clean("input", settings), collapsing);
  expect([valuesOf(output, "cell", "CELLS"), output.points.tuples]).toEqual([[2, 4], 4]);
});
