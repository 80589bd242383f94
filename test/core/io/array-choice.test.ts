import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { leavesOf } from "../../../core/data/composite.ts";
import {
  CSVWriter,
  DataSetWriter,
  image,
  multiBlock,
  PPLYWriter,
  table,
  XMLWriter,
} from "../../../core/index.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { demandOf } from "../../../core/pipeline/demand.ts";
import { withGhostCells } from "../../support/pieces.ts";
import { onRanks } from "../../support/ranks.ts";
import { run, valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { writeXml } from "../../support/xml-files.ts";

const grid = image({
  dimensions: [2, 2],
  pointData: { heat: [1, 2, 3, 4], salt: [5, 6, 7, 8] },
  cellData: { density: [9] },
});
const names = (arrays) => arrays.map(({ name }) => name);

describe.each([
  ["out.vti", XMLWriter],
  ["out.vtk", DataSetWriter],
  ["out.csv", CSVWriter],
  ["out.ply", PPLYWriter],
])("the writer of %s", (fileName, Writer) => {
  const choosing = (lists) => Writer("input", { fileName, chooseArraysToWrite: true, ...lists });
  function written(lists) {
    const outputDirectory = scratch();
    const warnings = [];
    run(choosing(lists), grid, { outputDirectory, onWarning: (warning) => warnings.push(warning) });
    const text = readFileSync(join(outputDirectory, fileName), "latin1");
    return { arrays: ["heat", "salt", "density"].filter((name) => text.includes(name)), warnings };
  }
  // A sheet of points has no place for cell arrays.
  const cellArrays = Writer === CSVWriter ? [] : ["density"];

  test("writes the arrays that are listed, and all of a kind that has no list", () => {
    expect(written({ pointDataArrays: ["salt"] })).toEqual({ arrays: ["salt", ...cellArrays], warnings: [] });
    expect(written({ cellDataArrays: [] }).arrays).toEqual(["heat", "salt"]);
    expect(written({}).arrays).toEqual(["heat", "salt", ...cellArrays]);
  });

  test("warns of a name that no array has, and writes the others", () => {
    const { arrays, warnings } = written({ pointDataArrays: ["heat", "slat"], cellDataArrays: [] });
    expect(arrays).toEqual(["heat"]);
    expect(warnings.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('There is no point array "slat" to write.'),
    ]);
  });

  test("refuses a list without the switch", () => {
    expect(() => Writer("input", { fileName, cellDataArrays: [] })).toThrow(
      /"cellDataArrays" has no effect by itself/,
    );
  });

  test("asks the simulation only for what it writes", () => {
    const fields = (lists) => demandOf({ writer: choosing(lists) }).get("input");
    expect(fields({ pointDataArrays: ["heat"], cellDataArrays: ["density"] })).toEqual(["heat", "density"]);
    expect(fields({ pointDataArrays: ["heat"] })).toBe("all");
  });
});

test("the choice reaches every block, and ghost marks stay", () => {
  const blocks = multiBlock([withGhostCells(grid, () => 1), table({ heat: [1], salt: [2] })]);
  const lists = { pointDataArrays: ["heat"], cellDataArrays: [], rowDataArrays: ["salt"] };
  const [first, second] = leavesOf(readDataFile(writeXml(blocks, { chooseArraysToWrite: true, ...lists })));
  expect([first.pointData, first.cellData, second.rowData].map(names)).toEqual([
    ["heat"],
    ["vtkGhostType"],
    ["salt"],
  ]);
});

test("ranks write the chosen arrays, in pieces beside the summary", () => {
  const outputDirectory = scratch();
  const properties = { chooseArraysToWrite: true, pointDataArrays: ["heat"], useSubdirectory: false };
  const [file] = onRanks(2, (communicator) => {
    const { rank } = communicator;
    const pointData = { heat: [rank, rank + 1], salt: [0, 0] };
    const piece = image({ extent: [rank, rank + 1, 0, 0, 0, 0], pointData });
    return writeXml(piece, properties, { outputDirectory, communicator });
  });
  expect(readdirSync(outputDirectory).sort()).toEqual(["result.pvti", "result_0.vti", "result_1.vti"]);
  expect(names(readDataFile(file).pointData)).toEqual(["heat"]);
  expect(valuesOf(readDataFile(file), "heat")).toEqual([0, 1, 2]);
});
