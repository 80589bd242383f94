import { expect, test } from "vitest";
import {
  AverageProfile,
  image,
  multiBlock,
  overlappingAmr,
  rectilinearGrid,
} from "../../../../core/index.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { runOnPieces, slabsWithGhosts } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { bareShare } from "../../../support/shares.ts";

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
const column = (table, name) => valuesOf(table, name, "ROWS");
const sum = (values) => values.reduce((a, b) => a + b);
const ACROSS_Y = { profileType: { normal: [0, 2, 0] }, binning: "Layers" };

test("a stretched channel gives a row for each layer, weighted by size and not by count", () => {
  const y = [0, 1e-6, 0.1, 1];
  const channel = withFields(rectilinearGrid({ x: [0, 0.1, 0.2, 2], y, z: [0, 3] }), {
    u: (x, y) => [x + y, y * y, 7],
  });
  const table = run(AverageProfile("input", ACROSS_Y), channel);
  expect(column(table, "Distance")).toEqual(near(y));
  expect(column(table, "u")).toEqual(near(y.flatMap((at) => [1 + at, at * at, 7])));
  expect(column(table, "Volume")).toEqual(near([3e-6, 0.3, 3 * (1 - 1e-6), 2.7]));
});

test("cells weigh by their size, and a small spread survives a large mean", () => {
  const grid = rectilinearGrid({ x: [0, 1, 4], y: [0, 1, 3], cellData: { c: [1e9, 1e9 + 4, 5, 5] } });
  const table = run(
    AverageProfile("input", { ...ACROSS_Y, fieldAssociation: "Cells", computeStandardDeviation: true }),
    grid,
  );
  expect(table.rowData.map(({ name }) => [name, column(table, name)])).toEqual([
    ["Distance", [0.5, 2]],
    ["Area", [4, 8]],
    ["c", [1e9 + 3, 5]],
    ["c_stddev", [Math.sqrt(3), 0]],
  ]);
});

test.each(Object.keys(VOLUMES))("%s: the bins add up to the whole, and three ranks give the same", (kind) => {
  const grid = withFields(VOLUMES[kind](3), { f: (x, y, z) => x + 2 * y + 2 * z });
  const node = AverageProfile("input", { profileType: { normal: [1, 2, 2] }, binning: { numberOfBins: 5 } });
  const table = run(node, grid);
  expect(sum(column(table, "Volume"))).toBeCloseTo(8, 12);
  expect(column(table, "f")).toEqual(near(column(table, "Distance").map((distance) => 3 * distance)));
  const [first, second] = runOnPieces(
    node,
    [0, 1, 2].map((rank) => bareShare(grid, rank, 3)),
  );
  for (const name of ["Distance", "Volume", "f"])
    expect(column(first, name)).toEqual(near(column(table, name)));
  expect(column(second, "f")).toEqual([]);
});

test.each([
  [{ type: "Sphere", center: [0.1, 0, 0] }, (r) => (4 / 3) * Math.PI * r ** 3],
  [{ type: "Cylinder", axis: [0, 0, 3] }, (r) => 2 * Math.PI * r ** 2],
])("the shells of %j have their volume", (profileType, within) => {
  const binning = { type: "Edges", edges: [0.3, 0.6, 0.85] };
  const table = run(AverageProfile("input", { profileType, binning }), VOLUMES.image(36));
  const exact = [within(0.6) - within(0.3), within(0.85) - within(0.6)];
  expect(column(table, "Volume").map((volume, at) => volume / exact[at])).toEqual(near([1, 1], 1));
});

test("a layer that lies on an edge is not split by rounding, and empty bins have no row", () => {
  const grid = image({ dimensions: [11, 3], spacing: [0.1, 0.1], origin: [0.7, 0] });
  const table = run(AverageProfile("input", { binning: { numberOfBins: 20 } }), grid);
  expect(column(table, "Distance")).toEqual(near(Array.from({ length: 11 }, (_, at) => 0.7 + at / 10)));
});

test("ghost cells, covered cells and cells of a lower dimension do not count", () => {
  const volume = (table) => sum(column(table, "Volume"));
  const node = AverageProfile("input");
  expect(volume(runOnPieces(node, slabsWithGhosts(4, [1, 3]))[0])).toBeCloseTo(64, 12);
  const fine = image({ dimensions: [3, 3, 3], origin: [-1, -1, -1], spacing: [0.5, 0.5, 0.5] });
  expect(volume(run(node, overlappingAmr([[VOLUMES.image(2)], [fine]])))).toBeCloseTo(8, 12);
  expect(volume(run(node, multiBlock([VOLUMES.wedges(1), image({ dimensions: [9, 9] })])))).toBeCloseTo(
    8,
    12,
  );
});

test("an array called Distance keeps its values under another name", () => {
  const table = run(AverageProfile("input"), image({ dimensions: [2], pointData: { Distance: [5, 6] } }));
  expect([column(table, "Distance"), column(table, "Distance_average")]).toEqual([
    [0, 1],
    [5, 6],
  ]);
});

test("what cannot give a profile is refused, with the remedy", () => {
  expect(() => run(AverageProfile("input"), withFields(VOLUMES.image(1)))).toThrow(
    /Set "fieldAssociation" to "Cells"/,
  );
  expect(() => AverageProfile("input", { binning: { range: [1, 0] } })).toThrow(/"range" cannot be \[1,0\]/);
  expect(() => AverageProfile("input", { binning: { type: "Edges", edges: [1] } })).toThrow(
    /distances that rise/,
  );
  const node = AverageProfile("input", { binning: "Layers", profileType: { normal: [1, Math.PI, 0] } });
  expect(() => run(node, image({ dimensions: [130, 130] }))).toThrow(/does not lie in layers/);
});
