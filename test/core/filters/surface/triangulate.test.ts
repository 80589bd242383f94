import fc from "fast-check";
import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import { TriangleStrips, Triangulate } from "../../../../core/filters/surface/index.ts";
import { isWatertight, signedVolume, totalArea } from "../../../support/geometry.ts";
import { cellList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { digits, mesh, range, sheet, sphere } from "../../../support/surfaces.ts";

const idsOf = (data) => cellList(data).map(({ ids }) => ids.join(""));

test("every kind of cell is taken apart, and each piece keeps its cell's data", () => {
  const points = digits("000 100 010 110 020 120");
  const parts = {
    verts: [[0, 1]],
    lines: [[0, 2, 4]],
    polys: [
      [0, 1, 2],
      [0, 1],
    ],
    strips: [[0, 1, 2, 3, 3, 4]],
  };
  const output = run(Triangulate("input"), mesh({ points, ...parts }));
  expect(idsOf(output)).toEqual(["0", "1", "02", "24", "012", "012", "213"]);
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 0, 1, 1, 2, 4, 4]);
});

test("a prism on a concave base keeps its area and volume, and stays closed", () => {
  const base = digits("00 20 21 11 12 02");
  const points = [0, 3].flatMap((z) => base.map((point) => [...point, z]));
  const walls = range(6).map((at) => [at, (at + 1) % 6, ((at + 1) % 6) + 6, at + 6]);
  const polys = [range(6).reverse(), range(6).map((at) => at + 6), ...walls];
  const output = run(Triangulate("input"), mesh({ points, polys }));
  expect(isWatertight(output)).toBe(true);
  expect(totalArea(output)).toBeCloseTo(2 * 3 + 8 * 3, 12);
  expect(signedVolume(output)).toBeCloseTo(9, 12);
});

test("triangles share their input's memory", () => {
  const input = mesh(sphere(2));
  const output = run(Triangulate("input"), input);
  expect(output.polys.connectivity).toBe(input.polys.connectivity);
  expect(output.cellData[0].buffers[0]).toBe(input.cellData[0].buffers[0]);
});

test("hidden cells go, and duplicate ones keep their marks", () => {
  const input = withCellData(mesh(sheet(3, 1)), dataArray("vtkGhostType", Uint8Array.of(1, 32, 0)));
  expect(valuesOf(run(Triangulate("input"), input), "vtkGhostType", "CELLS")).toEqual([1, 1, 0, 0]);
});

/** Each triangle from its least point on, which keeps its winding. */
function canonical(data) {
  const fromLeast = (ids) => range(3).map((at) => ids[(ids.indexOf(Math.min(...ids)) + at) % 3]);
  return cellList(data)
    .map(({ ids }) => String(fromLeast(ids)))
    .sort();
}

test("strips hold every triangle once, with its winding, however the triangles meet", () => {
  const triangle = fc.uniqueArray(fc.nat(6), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(triangle, { maxLength: 14 }), (polys) => {
    const input = mesh({ points: range(7).map((at) => [at, at ** 2, 0]), polys });
    expect(canonical(run(Triangulate(TriangleStrips("input")), input))).toEqual(canonical(input));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("strips are as long as the mesh and maximumLength allow", () => {
  const strips = range(4).map((row) => range(11).flatMap((at) => [11 * (row + 1) + at, 11 * row + at]));
  const input = run(Triangulate("input"), mesh({ points: sheet(10, 4).points, strips }));
  const sizes = (properties) =>
    cellList(run(TriangleStrips("input", properties), input)).map(({ ids }) => ids.length);
  expect(sizes({})).toEqual([22, 22, 22, 22]);
  expect(Math.max(...sizes({ maximumLength: 5 }))).toBe(7);
});

test("segments in any order are chained, a loop is closed, and other cells stay", () => {
  const points = range(10).map((at) => [at, at ** 2, 0]);
  const input = mesh({ points, verts: [[9]], lines: digits("23 56 01 75 21 67 489"), polys: [[0, 1, 2, 3]] });
  expect(idsOf(run(TriangleStrips("input"), input))).toEqual(["9", "489", "0123", "5675", "0123"]);
});
