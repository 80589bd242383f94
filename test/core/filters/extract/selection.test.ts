import { expect, test } from "vitest";
import { leavesOf } from "../../../../core/data/composite.ts";
import { ExtractSelection } from "../../../../core/filters/extract/index.ts";
import { image, multiBlock } from "../../../../core/index.ts";
import { signedVolume } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { centresOf, runOnPieces } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const cube = withFields(image({ dimensions: [5, 5, 5] }), { height: (_, __, z) => z });
const select = (selection, data = cube, more = {}) =>
  run(ExtractSelection("input", { selection, ...more }), data);
const cellIds = (output) => valuesOf(output, "vtkOriginalCellIds", "CELLS");

test("ids name cells, each once, and the output tells which they were", () => {
  const output = select({ type: "IDs", ids: [63, 5, 5, 1000] });
  expect(cellIds(output)).toEqual([5, 63]);
  expect(centresOf(output)).toEqual([
    [1.5, 1.5, 0.5],
    [3.5, 3.5, 3.5],
  ]);
  expect(valuesOf(output, "vtkOriginalPointIds").map((id) => pointList(cube)[id])).toEqual(pointList(output));
  expect(signedVolume(select({ type: "IDs", ids: [63, 5], insideOut: true }))).toBeCloseTo(62, 9);
});

test("a query picks points as vertices, or the cells that have them", () => {
  const query = { queryString: "height == 4 and coordsX + coordsY < 1.5", fieldType: "POINT" };
  const points = select(query);
  expect(centresOf(points)).toEqual([
    [0, 0, 4],
    [1, 0, 4],
    [0, 1, 4],
  ]);
  expect(valuesOf(points, "height")).toEqual([4, 4, 4]);
  expect(cellIds(select({ ...query, containingCells: true }))).toEqual([48, 49, 52]);
  expect(cellIds(select({ queryString: "id > 60 and cell != 62" }))).toEqual([61, 63]);
});

test("a query on an array of the wrong kind says where the array is", () => {
  expect(() => select({ queryString: "height > 1" })).toThrow(/no cell array "height"[\s\S]*on the points/);
});

test.each(Object.entries(VOLUMES))(
  "%s: a position names the cell around it, or its nearest corner",
  (_, make) => {
    const grid = make(2);
    const locations = [centresOf(grid)[5], [9, 9, 9]];
    expect(cellIds(select({ type: "Locations", locations }, grid))).toEqual([5]);
    const corner = select({ type: "Locations", locations: [0.9, -0.92, 0.95], fieldType: "POINT" }, grid);
    expect(pointList(corner)).toEqual([[1, -1, 1]]);
  },
);

test("positions need three numbers each", () => {
  expect(() => select({ type: "Locations", locations: [1, 2, 3, 4] })).toThrow(/x, y and z for each/);
});

test("with the topology preserved, the selection is an array", () => {
  const output = select({ type: "IDs", ids: [1] }, image({ dimensions: [4] }), { preserveTopology: true });
  expect([output.kind, valuesOf(output, "vtkInsidedness", "CELLS")]).toEqual(["image", [0, 1, 0]]);
});

test("ids can be kept to one block, and a block without the array gives nothing", () => {
  const blocks = multiBlock([cube, null, image({ dimensions: [4] })]);
  const counts = (selection) => leavesOf(select(selection, blocks)).map((leaf) => cellList(leaf).length);
  expect(counts({ type: "IDs", ids: [0, 1] })).toEqual([2, 2]);
  expect(counts({ type: "IDs", ids: [0, 1], block: 2 })).toEqual([0, 2]);
  expect(counts({ queryString: "cell < 3" })).toEqual([3, 0]);
});

test("a global id, or a position between two ranks, names one cell", () => {
  const pieces = [0, 2].map((x) =>
    image({
      extent: [x, x + 2, 0, 1, 0, 1],
      cellData: { id: { values: [10 + x, 11 + x], active: "globalIds" } },
    }),
  );
  const found = (selection) =>
    runOnPieces(ExtractSelection("input", { selection }), pieces).map((piece) =>
      valuesOf(piece, "id", "CELLS"),
    );
  expect(found({ type: "GlobalIDs", ids: [13] })).toEqual([[], [13]]);
  expect(found({ type: "IDs", ids: [0], rank: 1 })).toEqual([[], [12]]);
  expect(found({ type: "Locations", locations: [2, 0.5, 0.5] })).toEqual([[11], []]);
  expect(() => select({ type: "GlobalIDs", ids: [1] })).toThrow(/no global ids/);
});
