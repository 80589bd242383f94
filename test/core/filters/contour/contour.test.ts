import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { heap } from "../../../../core/data/memory.ts";
import { pointsOf, withPoints } from "../../../../core/data/points.ts";
import { Contour } from "../../../../core/filters/contour/contour.ts";
import { image, polyData, rectilinearGrid, unstructuredGrid } from "../../../../core/index.ts";
import { toUnstructured } from "../../../../core/kernels/meshes/to-unstructured.ts";
import { expectClose } from "../../../support/cells.ts";
import {
  isWatertight,
  seededRandom,
  signedVolume,
  totalArea,
  totalLength,
} from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const contour = (grid, isosurfaces, more = {}) =>
  run(Contour("input", { contourBy: "f", isosurfaces, ...more }), grid);
/** Highest at the origin, so that its isosurfaces face outwards. */
const peak = (x, y, z) => -Math.hypot(x, y, z);
const onBoundary = (...point) => point.some((value) => Math.abs(value) > 0.999);

const RISING = [-1, -0.7, -0.3, 0, 0.3, 0.7, 1];
const FALLING = RISING.toReversed();
const cube = (options) => image({ extent: [-3, 3, -3, 3, -3, 3], spacing: [0.3, 0.3, 0.3], ...options });
const SWAPPED = [0, 1, 0, 1, 0, 0, 0, 0, 1];

test.each([
  ["one negative spacing", cube({ spacing: [0.3, -0.3, 0.3] })],
  ["two negative spacings", cube({ spacing: [-0.3, 0.3, -0.3] })],
  ["swapped axes", cube({ direction: SWAPPED })],
  ["swapped axes and a negative spacing", cube({ direction: SWAPPED, spacing: [0.3, 0.3, -0.3] })],
  ["axes that take turns", cube({ direction: [0, 1, 0, 0, 0, 1, 1, 0, 0] })],
  ["one falling axis", rectilinearGrid({ x: RISING, y: RISING, z: FALLING })],
  ["two falling axes", rectilinearGrid({ x: FALLING, y: FALLING, z: RISING })],
])("a lattice with %s gives a surface that faces the lower values", (_, grid) => {
  expect(signedVolume(contour(withFields(grid, { f: peak }), -0.8))).toBeGreaterThan(1.5);
});

describe.each(Object.entries(VOLUMES))("on %s", (_, volume) => {
  test("a sphere is closed, faces outwards, and has a sphere's area and normals", () => {
    const sphere = contour(withFields(volume(12), { f: peak, linear: (x, y, z) => [x + 2 * y, z] }), -0.8);
    expect(isWatertight(sphere)).toBe(true);
    // Flat triangles between points on or just within the sphere fall a little short of it.
    expectClose(totalArea(sphere) / (4 * Math.PI * 0.64), 0.99, 0.005);
    expectClose(signedVolume(sphere) / ((4 / 3) * Math.PI * 0.512), 0.98, 0.007);
    const [normals, linear] = [valuesOf(sphere, "Normals"), valuesOf(sphere, "linear")];
    const points = pointList(sphere);
    const alignment = points.map((point, id) =>
      point.reduce((sum, x, axis) => sum + (x * normals[3 * id + axis]) / 0.8, 0),
    );
    expect(Math.min(...alignment)).toBeGreaterThan(0.95);
    expect(Math.max(...points.map(([x, y], id) => Math.abs(linear[2 * id] - x - 2 * y)))).toBeLessThan(1e-6);
    expect(new Set(valuesOf(sphere, "f"))).toEqual(new Set([-0.8]));
  });

  test("noise, with all its ambiguous cells, still gives a closed and consistently wound surface", () => {
    const random = seededRandom(7);
    const surface = contour(
      withFields(volume(9), { f: (...point) => (onBoundary(...point) ? 0 : random()) }),
      0.5,
    );
    expect(cellList(surface).length).toBeGreaterThan(1000);
    expect(isWatertight(surface)).toBe(true);
  });

  test("a mirrored grid gives a surface that still faces the lower values", () => {
    const grid = volume(6);
    const mirrored = withPoints(
      grid,
      pointsOf(grid, heap).map((value, at) => (at % 3 ? value : -value)),
    );
    expect(signedVolume(contour(withFields(mirrored, { f: peak }), -0.8))).toBeGreaterThan(1.5);
  });

  test("a level through grid points leaves no doubled point, face or sliver", () => {
    const whole = (value) => Math.round(2 * value);
    const ridge = contour(withFields(volume(4), { f: (x) => -Math.abs(x) }), 0);
    expect(totalArea(ridge)).toBeCloseTo(4, 9);
    const steps = contour(withFields(volume(4), { f: (x, y, z) => whole(x) + whole(y) + whole(z) }), 1);
    expect(totalArea(steps)).toBeGreaterThan(4.6);
    expect(new Set(pointList(steps).map(String)).size).toBe(pointList(steps).length);
    expect(cellList(steps).every(({ ids }) => new Set(ids).size === 3)).toBe(true);
  });

  test("a level that misses, a constant field and NaN give valid results", () => {
    expect(cellList(contour(withFields(volume(2), { f: peak }), 5))).toEqual([]);
    expect(cellList(contour(withFields(volume(2), { f: () => 1 }), 1))).toEqual([]);
    const half = contour(withFields(volume(4), { f: (x, _, z) => (x > 0.01 ? Number.NaN : z) }), 0.1);
    expect(pointList(half).flat().every(Number.isFinite)).toBe(true);
    expect(totalArea(half)).toBeCloseTo(2, 9);
  });
});

test("an image with a negative spacing keeps the orientation", () => {
  const grid = image({ dimensions: [9, 9, 9], origin: [1, -1, -1], spacing: [-0.25, 0.25, 0.25] });
  expect(signedVolume(contour(withFields(grid, { f: peak }), -0.8))).toBeGreaterThan(1.9);
});

test.each([31, 32, 33, 62, 63, 64, 65])(
  "a row of %i points, around a word's length, is cut whole",
  (points) => {
    const grid = withFields(image({ dimensions: [points, 3, 2] }), { f: (x, y) => y + x / 1000 });
    expect(totalArea(contour(grid, 0.5))).toBeCloseTo(points - 1, 3);
  },
);

test("an image of any shape gives the cells that it gives as a mesh, each from the same cell", () => {
  const side = fc.constantFrom(1, 1, 2, 3, 32, 33, 64);
  const shapes = fc.tuple(side, side, side).filter(([x, y, z]) => x * y * z > 1 && x * y * z < 7000);
  const described = (cut) => {
    const points = pointList(cut).map((point) => point.map((value) => Math.fround(value).toFixed(2)).join());
    const sources = valuesOf(cut, "cell", "CELLS");
    return cellList(cut)
      .map(({ ids }, cell) => `${sources[cell]}:${ids.map((id) => points[id]).sort()}`)
      .sort();
  };
  const check = (dimensions, seed) => {
    const random = seededRandom(seed);
    const grid = withFields(image({ dimensions }), { f: () => (random() < 0.2 ? 1 : -3) });
    expect(described(contour(grid, 0))).toEqual(described(contour(toUnstructured(grid, heap), 0)));
  };
  fc.assert(fc.property(shapes, fc.nat(), check), { seed: 1, numRuns: 15 });
});

test.each([[[41, 41, 1]], [[41, 1, 41]], [[1, 41, 41]]])(
  "a flat image of %j gives a circle",
  (dimensions) => {
    const origin = dimensions.map((points) => (points > 1 ? -1 : 0));
    const circle = contour(
      withFields(image({ dimensions, origin, spacing: [0.05, 0.05, 0.05] }), { f: peak }),
      -0.77,
    );
    expect(totalLength(circle) / (2 * Math.PI * 0.77)).toBeCloseTo(1, 3);
    expect(pointList(circle).length).toBe(cellList(circle).length);
  },
);

test("lines give points, and strips give lines", () => {
  const axis = contour(withFields(image({ dimensions: [1, 5] }), { f: (_, y) => y * y }), [2.5, 12.5]);
  expect(pointList(axis)).toEqual([
    [0, 1.5, 0],
    [0, 3.5, 0],
  ]);
  const points = [0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0];
  const mixed = polyData({
    points,
    lines: { connectivity: [1, 0, 2], size: 3 },
    strips: { connectivity: [0, 1, 2, 3], size: 4 },
  });
  const cut = contour(withFields(mixed, { f: (x) => x }), 0.25);
  expect(cellList(cut).map(({ type }) => type)).toEqual([1, 3, 3]);
  expect(valuesOf(cut, "cell", "CELLS")).toEqual([0, 1, 1]);
});

test("without triangles, each cell gives one polygon of the same surface", () => {
  const grid = withFields(VOLUMES.hexahedra(6), { f: peak });
  const polygons = contour(grid, -0.8, { generateTriangles: false });
  const cells = valuesOf(polygons, "cell", "CELLS");
  expect(new Set(cells).size).toBe(cells.length);
  expect(isWatertight(polygons)).toBe(true);
});

test("gradients of a linear field are exact on a rotated image", () => {
  const grid = image({ dimensions: [4, 4, 4], spacing: [1, 2, 3], direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] });
  const surface = contour(withFields(grid, { f: (x, y, z) => x + 2 * y + 4 * z }), 10.3, {
    computeGradients: true,
  });
  expect(new Set(valuesOf(surface, "Gradients").map((value, at) => value / [1, 2, 4][at % 3]))).toEqual(
    new Set([1]),
  );
});

test("ghost cells and cells with a hidden point give nothing", () => {
  const f = [0, 0, 0, 0, 1, 1, 1, 1];
  const ghostly = image({
    dimensions: [4, 2],
    pointData: { f },
    cellData: { vtkGhostType: Uint8Array.of(1, 0, 8) },
  });
  expect(
    pointList(contour(ghostly, 0.5))
      .map(([x]) => x)
      .sort(),
  ).toEqual([1, 2]);
  const blanked = image({
    dimensions: [4, 2],
    pointData: { f, vtkGhostType: Uint8Array.of(0, 2, 0, 0, 0, 0, 0, 0) },
  });
  expect(totalLength(contour(blanked, 0.5))).toBe(1);
});

test("an image far from the origin keeps its cells apart", () => {
  const grid = image({
    dimensions: [2, 2],
    origin: [5e6, 0],
    spacing: [0.01, 0.01],
    pointData: { f: [0, 1, 0, 1] },
  });
  expect(pointList(contour(grid, 0.25))[0][0]).toBe(5e6 + 0.0025);
});

test("a cell type that cannot be cut is refused by its number", () => {
  const undefinedCell = unstructuredGrid({
    points: [0, 0, 0, 1, 0, 0],
    types: [60],
    connectivity: [0, 1],
    offsets: [0, 2],
  });
  expect(() => contour(withFields(undefinedCell, { f: (x) => x }), 0.5)).toThrow(
    /cannot treat cells of VTK type 60/,
  );
});

test("the fill value of hidden points does not bend the normals beside them", () => {
  const grid = withFields(image({ dimensions: [4, 2, 2] }), { f: (x, _, z) => (x === 3 ? 1e30 : z) });
  const hidden = dataArray(
    "vtkGhostType",
    Uint8Array.from(pointList(grid), ([x]) => (x === 3 ? 2 : 0)),
  );
  const normals = valuesOf(contour(withPointData(grid, hidden), 0.5), "Normals");
  expect(normals).toEqual(Array(6).fill([0, 0, -1]).flat());
});
