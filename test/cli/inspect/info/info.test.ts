import { expect, test } from "vitest";
import { formatJson, formatSummary } from "../../../../cli/inspect/info/format.ts";
import { summarize } from "../../../../cli/inspect/info/summary.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { catalyze } from "../../../support/catalyze.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { scratch } from "../../../support/scratch.ts";
import { dump, pvd } from "../../replay/dumps.ts";

const show = (data) => formatSummary({ file: "f", ...summarize(data) });

test("blocks are summed up, and shown as a tree", () => {
  const solid = withFields(VOLUMES.tetrahedra(1), { v: (x, y) => [x, 2 * y] });
  const fluid = image({
    dimensions: [2],
    origin: [4],
    pointData: { v: [Float64Array.of(7, NaN), new Float64Array(2)] },
  });
  expect(show(multiBlock({ parts: multiBlock([solid, null]), fluid }))).toBe(`f
  Data    multiblock, 10 points, 7 cells
  Bounds  x [-1, 5]  y [-1, 1]  z [-1, 1]

Point arrays
  v  Float64 x 2  [-1, 7] [-2, 2] (1 NaN)

Cell arrays
  cell  Int32  [0, 5] (not in every block)

Blocks
  ├─ parts: multiblock, 8 points, 6 cells
  │  ├─ 0: unstructured, 8 points, 6 cells
  │  └─ 1: empty
  └─ fluid: image, 2 points, 1 cell`);
  expect(show(solid)).toContain("Cells   6 tetra");
});

test("the ends of a narrow range far from zero can be told apart", () => {
  const grid = image({ dimensions: [2], origin: [6_400_000], spacing: [0.02] });
  expect(show(grid)).toContain("x [6400000, 6400000.02]");
});

test("ranges leave out ghosts, and JSON keeps an infinity", () => {
  const pointData = { p: [1, Infinity, -99], vtkGhostType: Uint8Array.of(0, 0, 1) };
  const { arrays } = JSON.parse(formatJson(summarize(image({ dimensions: [3], pointData }))));
  expect(arrays.map(({ ranges }) => ranges)).toEqual([[[1, "Infinity"]], [[0, 1]]]);
});

test("a name cannot steer the terminal, and a long list of blocks is cut short", () => {
  expect(show(table({ "\x1b[2J": ["a"] }))).toContain('"\\u001b[2J"  String');
  expect(show(multiBlock(new Array(1000).fill(null)))).toMatch(/├─ 19: empty\n +└─ and 980 more/);
});

test("of a series, the command tells the steps and shows the first", () => {
  const folder = scratch({ "a.pvd": pvd([0.5, "a_10.vtk"], [1, "a_20.vtk"]), "a_10.vtk": dump(3) });
  expect(JSON.parse(catalyze(["info", "a.pvd", "--json"], folder).stdout)).toMatchObject({
    steps: [
      { step: 10, time: 0.5 },
      { step: 20, time: 1 },
    ],
    kind: "image",
    points: 1,
    arrays: [{ name: "p", association: "POINTS", ranges: [[3, 3]] }],
  });
});
