import { expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { image } from "../../../../core/data/grids.ts";
import {
  BlockScalars,
  ExtractAMRBlocks,
  ExtractBlock,
  ExtractLevel,
  GroupDatasets,
  LevelScalars,
} from "../../../../core/filters/composite/index.ts";
import { run, valuesOf } from "../../../support/run.ts";

const at = (x, spacing = 1) =>
  image({ dimensions: [3, 3, 3], origin: [x, 0, 0], spacing: [spacing, spacing, spacing] });
const places = (data) => leavesOf(data).map(({ origin }) => origin[0]);
const ids = (data) => leavesOf(data).map((leaf) => valuesOf(leaf, "BlockIdScalars", "CELLS")[0]);

const TREE = multiBlock({
  "2 fluid": at(1),
  solid: multiBlock({ wall: at(2), "a/b": at(3), far: null }),
  parts: multiBlock([at(4), multiBlock({ wall: at(5) })]),
});
const AMR = overlappingAmr([[at(-1)], [at(-1, 0.5), at(0, 0.5)]]);

test.each([
  ["/", [1, 2, 3, 4, 5]],
  ["/Root/solid", [2, 3]],
  ["/Root/2 fluid", [1]],
  ["/Root/_2fluid", [1]],
  ["//wall", [2, 5]],
  ["/Root/*/wall", [2]],
  ["/Root/parts/Block0", [4]],
  ["//*[@label='a/b']", [3]],
  ["//far", []],
])("the selector %s keeps the blocks %j", (selector, expected) => {
  expect(places(run(ExtractBlock("input", { selectors: [selector] }), TREE))).toEqual(expected);
});

test("a selector that is no path, or leads nowhere, is refused", () => {
  expect(() => ExtractBlock("input", { selectors: ["solid"] })).toThrow(/Give a path such as/);
  expect(() => run(ExtractBlock("input", { selectors: ["/Root/soild"] }), TREE)).toThrow(
    'Did you mean "/Root/solid"',
  );
});

test("a group's blocks are named after its inputs, unless names are given", () => {
  const { blocks } = run(GroupDatasets(["a", "b"], { blockNames: ["first"] }), { a: at(1), b: AMR });
  expect(blocks.map(({ name, data }) => [name, places(data)])).toEqual([
    ["first", [1]],
    ["b", [-1, -1, 0]],
  ]);
});

test("cells get the number of their top-level block, past 255 too, or of their level", () => {
  expect(ids(run(BlockScalars("input"), TREE))).toEqual([0, 1, 1, 2, 2]);
  expect(ids(run(BlockScalars("input"), multiBlock([...new Array(300).fill(null), at(0)])))).toEqual([300]);
  expect(ids(run(LevelScalars("input"), AMR))).toEqual([0, 1, 1]);
  expect(() => run(LevelScalars("input"), TREE)).toThrow(/takes AMR data/);
});

test("a level taken out of AMR data has no holes where finer ones lay", () => {
  expect(valuesOf(AMR.blocks[0].data, "vtkGhostType", "CELLS")).toContain(8);
  for (const node of [
    ExtractLevel("input", { levels: [0] }),
    ExtractBlock("input", { selectors: ["//Level0"] }),
  ]) {
    const marks = leavesOf(run(node, AMR)).flatMap((leaf) => valuesOf(leaf, "vtkGhostType", "CELLS"));
    expect(marks).toEqual(new Array(8).fill(0));
  }
  expect(places(run(ExtractAMRBlocks("input", { selectedDataSets: [1, 1] }), AMR))).toEqual([0]);
});
