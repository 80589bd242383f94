import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  CellDataToPointData,
  DataSetWriter,
  PassArrays,
  PointDataToCellData,
  Transform,
  XMLWriter,
} from "../../../core/algorithms.ts";
import { unstructuredGrid } from "../../../core/data/meshes.ts";
import { degreesIn, weightsIn } from "../../../core/data/shape-arrays.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { cellList } from "../../support/grids.ts";
import { run, valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { readText } from "../../support/xml-files.ts";

const IDS = Array.from({ length: 16 }, (_, at) => at);
/** A Bezier hexahedron with two points inside each edge along z. */
const GRID = unstructuredGrid({
  points: IDS.flatMap((id) => [id, 0, 0]),
  types: [79],
  connectivity: IDS,
  offsets: [0, 16],
  pointData: { w: { values: Float64Array.from(IDS, (id) => 1 + id), active: "rationalWeights" } },
  cellData: { p: { values: Float64Array.of(1, 1, 3), components: 3, active: "higherOrderDegrees" } },
});
const EARLIER_ORDER = [...IDS.slice(0, 12), 14, 15, 12, 13];

function expectSameShape(grid) {
  expect(cellList(grid)[0].ids).toEqual(IDS);
  expect(valuesOf(grid, degreesIn(grid.cellData).name, "CELLS")).toEqual([1, 1, 3]);
  expect(valuesOf(grid, weightsIn(grid.pointData).name)).toEqual(valuesOf(GRID, "w"));
}

function written(writer, name, warnings = []) {
  const outputDirectory = scratch();
  run(writer, GRID, { outputDirectory, onWarning: ({ message }) => warnings.push(message) });
  return join(outputDirectory, name);
}

test("an XML file keeps the roles of degrees and weights, whatever their names", () => {
  const choice = { chooseArraysToWrite: true, pointDataArrays: [], cellDataArrays: [] };
  const file = written(XMLWriter("input", { fileName: "a", ...choice }), "a.vtu");
  expectSameShape(readDataFile(file));
  const earlier = readText(readFileSync(file, "utf8").replace('version="2.2"', 'version="1.0"'));
  expect(cellList(earlier)[0].ids).toEqual(EARLIER_ORDER);
});

test("a legacy file has the order of points that its version means, and tells the arrays by their names", () => {
  const warnings = [];
  const file = written(DataSetWriter("input", { fileName: "a", fileType: "Ascii" }), "a.vtk", warnings);
  expectSameShape(readDataFile(file));
  expect(warnings.join()).toMatch(/ParaView ignores the degrees or weights/);
  const asVersion = (version) =>
    readText(readFileSync(file, "utf8").replace("Version 4.2", `Version ${version}`));
  expect(cellList(asVersion("5.0"))[0].ids).toEqual(IDS);
  expect(cellList(asVersion("5.1"))[0].ids).toEqual(EARLIER_ORDER);
});

test.each([
  PassArrays("input", { pointDataArrays: [], cellDataArrays: [] }),
  Transform("input", { transform: { type: "Transform", scale: [2, 3, 4] } }),
  CellDataToPointData("input"),
  PointDataToCellData("input"),
])("$id leaves degrees and weights as they are", (node) => expectSameShape(run(node, GRID)));
