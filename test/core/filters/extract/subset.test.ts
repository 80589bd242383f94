import fc from "fast-check";
import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import { ExtractSubset } from "../../../../core/filters/extract/index.ts";
import { curvilinearGrid, image, rectilinearGrid } from "../../../../core/index.ts";
import { pointList, withFields } from "../../../support/grids.ts";
import { centresOf, runOnPieces } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const KINDS = {
  image: (extent) => image({ extent, origin: [1, 2, 3], spacing: [0.5, 2, 1] }),
  turned: (extent) => image({ extent, origin: [1, 2, 3], direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] }),
  rectilinear(extent) {
    const [x, y, z] = [0, 2, 4].map((at) => range(extent[at], extent[at + 1]).map((index) => index ** 3));
    return rectilinearGrid({ extent, x, y, z });
  },
  curvilinear: (extent) => curvilinearGrid({ extent, points: pointList(KINDS.rectilinear(extent)).flat() }),
};

/** Each point knows its position and its indices, and each cell the indices of its first point. */
function labelled(kind, extent) {
  const indices = image({ extent });
  const grid = withFields(KINDS[kind](extent), { at: (...point) => point });
  const first = Float64Array.from(centresOf(indices).flat(), Math.floor);
  const index = dataArray("index", Float64Array.from(pointList(indices).flat()), 3);
  return withCellData({ ...grid, pointData: [...grid.pointData, index] }, dataArray("first", first, 3));
}

const triples = (values) => range(0, values.length / 3 - 1).map((at) => values.slice(3 * at, 3 * at + 3));
const along = (values, axis) => [...new Set(triples(values).map((index) => index[axis]))];
const WHOLE = [-3, 6, 2, 8, 0, 3];

test.each(Object.keys(KINDS))("%s: the sampled points stay where they were", (kind) => {
  for (const includeBoundary of [false, true]) {
    const settings = { voi: [-2, 99, 4, 6, 1, 2], sampleRateI: 3, includeBoundary };
    const output = run(ExtractSubset("input", settings), labelled(kind, WHOLE));
    expect(pointList(output).flat()).toEqual(valuesOf(output, "at"));
    expect(along(valuesOf(output, "index"), 0)).toEqual(includeBoundary ? [-2, 1, 4, 6] : [-2, 1, 4]);
    expect(along(valuesOf(output, "first", "CELLS"), 0)).toEqual(includeBoundary ? [-2, 1, 4] : [-2, 1]);
    expect(output.extent.slice(2)).toEqual([4, 6, 1, 2]);
  }
});

test("a plain box keeps its indices, and arrays of any type", () => {
  const pointData = { name: [..."abcdef"], big: BigInt64Array.of(0n, 1n, 2n ** 60n + 1n, 3n, 4n, 5n) };
  const output = run(
    ExtractSubset("input", { voi: [1, 2, 0, 1, 0, 0] }),
    image({ dimensions: [3, 2], pointData }),
  );
  expect([output.extent, valuesOf(output, "name")]).toEqual([[1, 2, 0, 1, 0, 0], [..."bcef"]]);
  expect(valuesOf(output, "big")).toEqual([1n, 2n ** 60n + 1n, 4n, 5n]);
});

test("the last plane alone has the data of the cells under it", () => {
  const output = run(ExtractSubset("input", { voi: [-3, 6, 2, 8, 3, 3] }), labelled("image", WHOLE));
  expect(along(valuesOf(output, "first", "CELLS"), 2)).toEqual([2]);
});

test("a box that misses the grid is empty, and one that is inside out is refused", () => {
  for (const kind of Object.keys(KINDS)) {
    expect(
      pointList(run(ExtractSubset("input", { voi: [7, 9, 2, 8, 0, 3] }), labelled(kind, WHOLE))),
    ).toEqual([]);
  }
  expect(() => ExtractSubset("input", { voi: [0, 1, 5, 4, 0, 0] })).toThrow(/ends before it begins/);
});

test("wherever the grid is cut, the ranks hold each sampled cell once, with all its points", () => {
  const rate = fc.integer({ min: 1, max: 4 });
  const cuts = fc.tuple(fc.integer({ min: -2, max: 4 }), fc.integer({ min: 3, max: 7 }));
  const cellsOf = (grid) => {
    expect(pointList(grid).flat()).toEqual(valuesOf(grid, "at"));
    const firsts = triples(valuesOf(grid, "first", "CELLS"));
    return centresOf(grid).map((centre, cell) => `${firsts[cell]} ${centre}`);
  };
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(KINDS)),
      cuts,
      rate,
      rate,
      fc.boolean(),
      (kind, [x, y], i, j, includeBoundary) => {
        const node = ExtractSubset("input", {
          voi: [-2, 6, 2, 8, 1, 2],
          sampleRateI: i,
          sampleRateJ: j,
          includeBoundary,
        });
        const extents = [
          [-3, x, 2, 8],
          [x, x + 1, 2, y],
          [x, x + 1, y, 8],
          [x + 1, 6, 2, 8],
        ];
        const pieces = runOnPieces(
          node,
          extents.map((extent) => labelled(kind, [...extent, 0, 3])),
        );
        expect(pieces.flatMap(cellsOf).sort()).toEqual(cellsOf(run(node, labelled(kind, WHOLE))).sort());
      },
    ),
    { seed: 3, numRuns: 8 },
  );
});

test("a rank may hold nothing", () => {
  const pieces = [image({ dimensions: [0, 0, 0] }), image({ dimensions: [5, 5, 1] })];
  const outputs = runOnPieces(ExtractSubset("input", { sampleRateI: 2 }), pieces);
  expect(outputs.map((output) => pointList(output).length)).toEqual([0, 15]);
});
