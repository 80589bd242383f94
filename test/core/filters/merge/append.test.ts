import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { AppendDatasets, AppendGeometry, MergeBlocks } from "../../../../core/filters/merge/index.ts";
import {
  CellDataToPointData,
  CleanToGrid,
  ExtractSurface,
  image,
  multiBlock,
  multiPiece,
  overlappingAmr,
  polyData,
} from "../../../../core/index.ts";
import { signedVolume, totalArea, unsharedFaces } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { centresOf, slabsWithGhosts, withGhostCells } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const join = (filter, grids, settings) =>
  run(
    filter(
      grids.map((_, at) => `in${at}`),
      settings,
    ),
    Object.fromEntries(grids.map((grid, at) => [`in${at}`, grid])),
  );
const box = (x, arrays) => image({ dimensions: [3, 3, 3], origin: [x, 0, 0], ...arrays });
const pair = (pointData) => image({ dimensions: [2], pointData });

test("grids of every kind keep their volume, and arrays follow their points and cells", () => {
  const grids = Object.values(VOLUMES)
    .reverse()
    .map((make) => withFields(make(2), { at: (...point) => point }));
  const output = join(AppendDatasets, grids);
  expect(signedVolume(output)).toBeCloseTo(8 * grids.length, 9);
  expect(valuesOf(output, "at")).toEqual(pointList(output).flat());
  expect(centresOf(output)).toEqual(grids.flatMap(centresOf));
  expect(valuesOf(output, "cell", "CELLS")).toEqual(grids.flatMap((grid) => valuesOf(grid, "cell", "CELLS")));
});

test("only arrays that all inputs with points have stay, and no value changes", () => {
  const big = BigInt64Array.of(2n ** 60n + 1n, 1n);
  const output = join(AppendDatasets, [
    image({ dimensions: [0] }),
    pair({ own: [1, 2], mixed: Int32Array.of(2 ** 30 + 1, 2), text: ["a", "b"], big, wide: [1, 2] }),
    pair({
      mixed: Float32Array.of(0.5, 4),
      text: ["c", "d"],
      big,
      wide: { values: [1, 2, 3, 4], components: 2 },
    }),
  ]);
  expect(output.pointData.map(({ name }) => name)).toEqual(["mixed", "text", "big"]);
  expect(valuesOf(output, "mixed")).toEqual([2 ** 30 + 1, 2, 0.5, 4]);
  expect(valuesOf(output, "text")).toEqual(["a", "b", "c", "d"]);
  expect(valuesOf(output, "big")).toEqual([...big, ...big]);
});

test("ghost marks stay although another input has none", () => {
  const output = join(AppendDatasets, [pair(), withGhostCells(pair(), () => 1)]);
  expect(valuesOf(output, "vtkGhostType", "CELLS")).toEqual([0, 1]);
});

test("cell data follows its cells when the parts of polydata interleave", () => {
  const mesh = (z) =>
    polyData({
      points: [0, 0, z, 1, 0, z, 0, 1, z],
      verts: { connectivity: [0], size: 1 },
      polys: { connectivity: [0, 1, 2], size: 3 },
      cellData: { tag: { values: [z, 1, -1, z, 3, -1], components: 2, stride: 3 } },
    });
  const output = join(AppendGeometry, [mesh(5), mesh(7)]);
  const centres = centresOf(output);
  expect(valuesOf(output, "tag", "CELLS")).toEqual(
    cellList(output).flatMap(({ ids }, cell) => [centres[cell][2], ids.length]),
  );
});

test("a polygonal mesh refuses solids, where dropping them would lose data", () => {
  expect(() => join(AppendDatasets, [box(0)], { outputDataSetType: "Polygonal Mesh" })).toThrow(
    /ExtractSurface/,
  );
});

test("merged blocks become neighbours, within the tolerance", () => {
  const outerFaces = (gap, settings) =>
    unsharedFaces(run(MergeBlocks("input", settings), multiBlock([box(0), null, multiBlock([box(2 + gap)])])))
      .length;
  expect(outerFaces(0)).toBe(40);
  expect(outerFaces(0, { mergePoints: false })).toBe(48);
  expect(outerFaces(0.01, { tolerance: 0.003 })).toBe(40);
  expect(outerFaces(0.01, { tolerance: 0.003, toleranceIsAbsolute: true })).toBe(48);
});

test("a merged point takes the values of the block that owns it", () => {
  const ghost = pair({ f: [1, -1], vtkGhostType: Uint8Array.of(0, 1) });
  const output = run(
    MergeBlocks("input"),
    multiBlock([ghost, { ...pair({ f: [2, 3] }), origin: [1, 0, 0] }]),
  );
  expect([valuesOf(output, "f"), valuesOf(output, "vtkGhostType")]).toEqual([
    [1, 2, 3],
    [0, 0, 0],
  ]);
});

test("AMR fills its domain once", () => {
  const fine = image({ dimensions: [3, 3, 3], spacing: [0.5, 0.5, 0.5] });
  const output = run(MergeBlocks("input"), overlappingAmr([[box(0)], [fine]]));
  expect([signedVolume(output), cellList(output).length]).toEqual([expect.closeTo(8, 9), 15]);
});

test("partitions alone can be merged, and field data of the tree is kept", () => {
  const tree = multiBlock({ parts: multiPiece([box(0), box(2)]), other: box(9) }, { time: [4] });
  const output = run(MergeBlocks("input", { mergePartitionsOnly: true }), tree);
  expect(leavesOf(output).map((leaf) => [leaf.kind, pointList(leaf).length])).toEqual([
    ["unstructured", 45],
    ["image", 27],
  ]);
  expect(valuesOf(run(MergeBlocks("input"), tree), "time", "FIELD")).toEqual([4]);
});

test("a rank with no blocks gets an empty grid", () => {
  expect(run(MergeBlocks("input", { tolerance: 0.1 }), multiBlock([null]))).toMatchObject({
    kind: "unstructured",
    points: { tuples: 0 },
  });
});

test.each([1, 2])(
  "points that repeat within each of %i blocks merge in a copy, not in the input",
  (count) => {
    const block = polyData({
      points: Float32Array.of(0, 0, 0, 0, 0, 0, 1, 0, 0),
      lines: { connectivity: Int32Array.of(1, 2), size: 2 },
      pointData: { f: Int16Array.of(4, 5, 6) },
    });
    const output = run(MergeBlocks("input"), multiBlock([...Array(count).fill(block), null]));
    expect([pointList(output).join(" "), valuesOf(output, "f")]).toEqual(["0,0,0 1,0,0", [4, 6]]);
    expect(cellList(output).map(({ ids }) => ids)).toEqual(Array(count).fill([0, 1]));
  },
);

test.each([
  ["MergeBlocks", MergeBlocks("input")],
  ["CleanToGrid", CleanToGrid(AppendDatasets(["input"]))],
])("%s leaves no ghost cell on its owner, where it would make a hole and shift a mean", (_, merged) => {
  const slabs = slabsWithGhosts(4, [1, 3]).map((slab) => {
    const xs = Float64Array.from(centresOf(slab), ([x]) => x);
    return withCellData(slab, dataArray("x", xs));
  });
  const blocks = multiBlock(slabs);
  expect(totalArea(run(ExtractSurface(merged), blocks))).toBe(96);
  const means = run(CellDataToPointData(merged), blocks);
  expect(valuesOf(means, "x")).toEqual(pointList(means).map(([x]) => Math.min(3.5, Math.max(0.5, x))));
});
