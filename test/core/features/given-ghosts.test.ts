// What the sweep in test/sweeps/pieces does not draw: halos, files, figures, and the cases that bring a warning.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dataArray } from "../../../core/data/array.ts";
import { withPointData } from "../../../core/data/attributes.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import { cellCount, pointCount } from "../../../core/data/counts.ts";
import { heap } from "../../../core/data/memory.ts";
import {
  AppendAttributes,
  AppendDatasets,
  DataSetWriter,
  ExtractSurface,
  Gradient,
  Histogram,
  image,
  multiBlock,
  multiPiece,
  Outline,
  Processor,
  Shrink,
  XMLWriter,
} from "../../../core/index.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { seededRandom } from "../../../core/kernels/math/random.ts";
import { barePoints, joinMeshes } from "../../../core/kernels/pieces/meshes.ts";
import { shareOf } from "../../../core/kernels/pieces/share.ts";
import { divide } from "../../support/divisions.ts";
import { totalArea, totalLength } from "../../support/geometry.ts";
import { pointList, VOLUMES, withFields } from "../../support/grids.ts";
import { runOnPieces, slabsWithGhosts, withGhostCells } from "../../support/pieces.ts";
import { onRanks } from "../../support/ranks.ts";
import { run, valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { sum } from "../../support/surfaces.ts";
import { writeXml } from "../../support/xml-files.ts";

const CUBE = withFields(VOLUMES.hexahedra(3), { f: (x) => x });
const piecesOfCube = (division) => divide(CUBE, { pieces: 3, layers: 0, ...division }, seededRandom(5));
const areaOf = (outputs) => sum(outputs.flatMap(leavesOf).map(totalArea));

function withWarnings(node, input) {
  const warnings = [];
  return [run(node, input, { onWarning: ({ reason }) => warnings.push(reason) }), warnings];
}

test("a halo outside the domain changes neither its surface nor its bounds, on one rank or two", () => {
  const slab = (from, to) =>
    withGhostCells(image({ extent: [from - 1, to + 1, -1, 3, -1, 3] }), (x, y, z) =>
      Number(x < from || x > to || Math.min(y, z) < 0 || Math.max(y, z) > 2),
    );
  for (const pieces of [[slab(0, 2)], [slab(0, 1), slab(1, 2)]]) {
    expect(areaOf(runOnPieces(ExtractSurface("input"), pieces))).toBe(24);
    expect(totalLength(runOnPieces(Outline("input"), pieces)[0])).toBe(24);
  }
});

test("a piece without its neighbours stays open towards them, with a warning", () => {
  const [surface, warnings] = withWarnings(ExtractSurface("input"), slabsWithGhosts(2, [1])[0]);
  expect([totalArea(surface), warnings]).toEqual([12, [expect.stringContaining("no other piece owns")]]);
});

test("the points that only a block's ghost cells have do not count", () => {
  const marked = multiBlock(slabsWithGhosts(4, [2]).map((slab) => withFields(slab, { f: (x) => x })));
  expect(
    sum(valuesOf(run(Histogram("input", { selectInputArray: "f" }), marked), "bin_values", "ROWS")),
  ).toBe(2 * 75);
});

test("appended blocks that their ghost cells tie together are one mesh, also when it is dealt to ranks", () => {
  const appended = run(AppendDatasets(["input"]), multiBlock(piecesOfCube({ layers: 1 })));
  expect(totalArea(run(ExtractSurface("input"), appended))).toBeCloseTo(24, 9);
  const shares = [0, 1].map((rank) => shareOf(appended, rank, 2));
  expect(areaOf(runOnPieces(ExtractSurface("input"), shares))).toBeCloseTo(24, 9);
});

test("cells with points of their own keep them among ghost cells", () => {
  const apart = run(Shrink("input", { shrinkFactor: 1 }), CUBE);
  const pieces = divide(apart, { pieces: 2, layers: 0 }, seededRandom(5));
  const marked = withGhostCells(apart, (x, y, z) => Number(Math.hypot(x, y, z) < 0.1));
  expect(pointCount(shareOf(marked, 0, 2)) + pointCount(shareOf(marked, 1, 2))).toBe(8 * 27);
  expect(
    sum(leavesOf(run(Gradient("input", { scalarArray: "f" }), multiPiece(pieces))).map(pointCount)),
  ).toBe(8 * 27);
});

test("an array that only some pieces have is kept there, with a warning", () => {
  const [first, ...others] = piecesOfCube();
  const extra = dataArray("extra", new Float32Array(pointCount(first)).fill(3));
  const input = multiPiece([withPointData(first, extra), ...others]);
  const [output, warnings] = withWarnings(Gradient("input", { scalarArray: "f" }), input);
  const names = leavesOf(output).map(({ pointData }) => pointData.map(({ name }) => name).sort());
  expect(names).toEqual([
    ["Gradient", "extra", "f"],
    ["Gradient", "f"],
    ["Gradient", "f"],
  ]);
  expect(valuesOf(leavesOf(output)[0], "extra")).toEqual([...extra.buffers[0]]);
  expect(warnings).toEqual([expect.stringContaining("the same arrays")]);
});

test("points of a seam that cannot be told apart bring a warning", () => {
  const [first, ...others] = piecesOfCube();
  const places = new Set(others.flatMap(pointList).map(String));
  const onSeam = pointList(first).findIndex((xyz) => places.has(`${xyz}`));
  const doubled = joinMeshes([first, barePoints(first, Int32Array.of(onSeam), heap)], heap);
  const [, warnings] = withWarnings(ExtractSurface("input"), multiPiece([doubled, ...others]));
  expect(warnings).toEqual([expect.stringContaining("cannot be matched")]);
});

test.each([
  ["meshes", CUBE],
  ["images", withFields(VOLUMES.image(3), { f: (x) => x })],
])("a gradient's arrays can be appended to the %s with ghost cells that it came from", (_, whole) => {
  const pieces = multiPiece(divide(whole, { pieces: 3, layers: 1 }, seededRandom(5)));
  const joined = run(AppendAttributes(["input", Gradient("input", { scalarArray: "f" })]), pieces);
  expect(sum(leavesOf(joined).map(cellCount))).toBe(27);
  for (const leaf of leavesOf(joined)) expect(valuesOf(leaf, "f_input_1")).toEqual(valuesOf(leaf, "f"));
});

test("a legacy file has each point of its pieces once", () => {
  const outputDirectory = scratch();
  run(DataSetWriter("input", { fileName: "cube" }), multiPiece(piecesOfCube({ layers: 1 })), {
    outputDirectory,
  });
  expect(pointCount(readDataFile(join(outputDirectory, "cube.vtk")))).toBe(64);
});

function writtenByRanks(pieces) {
  const outputDirectory = scratch();
  return onRanks(pieces.length, (communicator) =>
    writeXml(pieces[communicator.rank], {}, { outputDirectory, communicator }),
  )[0];
}

test.each([{ layers: 0 }, { layers: 1, stale: true }, { layers: 2, pointMarks: "all", stale: true }])(
  "the pieces of a file with %j are replayed as the whole mesh",
  (division) => {
    const mesh = readDataFile(writtenByRanks(piecesOfCube(division)), undefined, true);
    expect([pointCount(mesh), cellCount(mesh)]).toEqual([64, 27]);
    expect(valuesOf(mesh, "f")).toEqual(pointList(mesh).map(([x]) => x));
  },
);

test("a field that jumps between the pieces of a file keeps both values, with a warning", () => {
  const pieces = piecesOfCube().map((piece, at) => withFields(piece, { f: () => at }));
  const warnings = [];
  const mesh = readDataFile(writtenByRanks(pieces), (_, warning) => warnings.push(warning().reason), true);
  expect(valuesOf(mesh, "f")).toEqual(pieces.flatMap((piece) => valuesOf(piece, "f")));
  expect(warnings).toEqual([expect.stringContaining("stay apart")]);
});

test("a multipiece is still one dataset after it was written", () => {
  const read = readDataFile(writeXml(multiPiece(piecesOfCube()), {}, { outputDirectory: scratch() }));
  expect(areaOf([run(ExtractSurface("input"), read)])).toBeCloseTo(24, 9);
});

test.each([
  ["count(f) == 64 and abs(sum(f)) < 1e-9", { layers: 0 }],
  ["count(f) == 64 and max(f) == 1", { layers: 1, stale: true }],
])("the condition %s holds for pieces with %j", (when, division) => {
  const outputDirectory = scratch();
  const pieces = piecesOfCube(division);
  onRanks(pieces.length, (communicator) => {
    const processor = new Processor({ strict: true, communicator, outputDirectory });
    processor.addPipeline([XMLWriter("input", { fileName: "held", when })]);
    processor.process({ step: 0 }, () => pieces[communicator.rank]);
  });
  expect(existsSync(join(outputDirectory, "held.pvtu"))).toBe(true);
});
