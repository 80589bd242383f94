import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Delaunay2D, Delaunay3D } from "../../../../core/filters/delaunay/index.ts";
import { image, polyData } from "../../../../core/index.ts";
import {
  isWatertight,
  minus,
  seededRandom,
  signedVolume,
  totalArea,
  unsharedFaces,
} from "../../../support/geometry.ts";
import { cellList, pointList, withFields } from "../../../support/grids.ts";
import { runOnPieces } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const cloudOf = (points) => polyData({ points: points.flat() });
const typesOf = (output) => cellList(output).map(({ type }) => type);

/** Exact for whole numbers of the size used here. */
function determinant([row, ...rest]) {
  if (rest.length === 0) return row[0];
  const minor = (column) => determinant(rest.map((other) => other.toSpliced(column, 1)));
  return row.reduce((sum, value, column) => sum + (column % 2 ? -value : value) * minor(column), 0);
}

const turn = ([first, ...others]) => determinant(others.map((point) => minus(point, first)));

/** No simplex is flat or inverted, no point lies within a circumsphere, and every place is in some simplex. */
function expectDelaunay(output, dimension) {
  const points = pointList(output).map((point) => point.slice(0, dimension));
  const simplices = cellList(output).map(({ ids }) => ids.map((id) => points[id]));
  const lifted = (offset) => [...offset, offset.reduce((sum, value) => sum + value * value, 0)];
  const holds = (simplex, point) =>
    (-1) ** dimension * determinant(simplex.map((corner) => lifted(minus(corner, point)))) > 0;
  expect(simplices.filter((simplex) => !(turn(simplex) > 0))).toEqual([]);
  expect(simplices.filter((simplex) => points.some((point) => holds(simplex, point)))).toEqual([]);
  expect(new Set(simplices.flat().map(String))).toEqual(new Set(points.map(String)));
}

/** Whole numbers in a small range, so that many points repeat or share a line, a plane or a sphere. */
const crowd = (dimension) =>
  fc.constantFrom(2, 4, 200).chain((max) => {
    const coordinate = (axis) => (axis < dimension ? fc.integer({ min: 0, max }) : fc.constant(0));
    return fc.array(fc.tuple(...[0, 1, 2].map(coordinate)), { minLength: 12, maxLength: 28, size: "max" });
  });

test("tetrahedra have empty circumspheres and fill the convex hull, however degenerate the points", () => {
  fc.assert(
    fc.property(crowd(3), (points) => {
      const output = run(Delaunay3D("input", { tolerance: 0 }), cloudOf(points));
      expectDelaunay(output, 3);
      const hull = unsharedFaces(output);
      expect(
        isWatertight(polyData({ points: points.flat(), polys: { connectivity: hull.flat(), size: 3 } })),
      ).toBe(true);
      expect(
        hull.filter((face) => points.some((point) => turn([...face.map((id) => points[id]), point]) > 0)),
      ).toEqual([]);
    }),
    { seed: 6, numRuns: 25 },
  );
});

test("triangles have empty circumcircles and look along z, however degenerate the points", () => {
  fc.assert(
    fc.property(crowd(2), (points) => expectDelaunay(run(Delaunay2D("input"), cloudOf(points)), 2)),
    { seed: 7, numRuns: 40 },
  );
});

test.each([1e-20, 0.1, 1e9])("a lattice with a spacing of %d is filled, turned or not", (step) => {
  for (const direction of [undefined, [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1]]) {
    const lattice = (depth) => image({ dimensions: [6, 6, depth], spacing: [step, step, step], direction });
    expect(signedVolume(run(Delaunay3D("input"), lattice(5))) / step ** 3).toBeCloseTo(100, 8);
    expect(totalArea(run(Delaunay2D("input"), lattice(1))) / step ** 2).toBeCloseTo(25, 8);
  }
});

test("points on a sphere enclose nearly its volume", () => {
  const random = seededRandom(8);
  const points = Array.from({ length: 600 }, () => {
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  });
  const output = run(Delaunay3D("input", { tolerance: 0 }), cloudOf(points));
  expect(unsharedFaces(output)).toHaveLength(2 * points.length - 4);
  // The mean share that the hull of n random points on a sphere fills.
  const n = points.length;
  const share = ((n - 1) * (n - 2) * (n - 3)) / ((n + 1) * (n + 2) * (n + 3));
  expect(Math.abs(signedVolume(output) / ((4 * Math.PI) / 3) - share)).toBeLessThan(0.002);
});

test("points that span too few dimensions give no cells, and keep their arrays", () => {
  for (const dimensions of [[0], [1], [2], [9], [4, 4]]) {
    const grid = withFields(image({ dimensions }), { x: (x) => x });
    const onWarning = vi.fn();
    const output = run(Delaunay3D("input"), grid, { onWarning });
    expect(onWarning).toHaveBeenCalledTimes(dimensions[0] > 0 ? 1 : 0);
    expect([cellList(output), valuesOf(output, "x")]).toEqual([[], valuesOf(grid, "x")]);
    const triangles = cellList(
      run(Delaunay2D("input", { projectionPlaneMode: "Best-Fitting Plane" }), grid, { onWarning }),
    );
    expect(triangles).toHaveLength(dimensions.length === 2 ? 18 : 0);
  }
});

const CORNER = [
  [0, 0, 0],
  [2, 0, 0],
  [0, 2, 0],
  [0, 0, 2],
];

test("a point that is not finite, or within the tolerance of another, is in no cell", () => {
  const cloud = cloudOf([...CORNER, [Number.NaN, 0, 0], [1, 0, Number.NaN], [1e-6, 1e-6, 1e-6]]);
  const used = (node) => [...new Set(cellList(run(node, cloud)).flatMap(({ ids }) => ids))].sort();
  expect(used(Delaunay3D("input"))).toEqual([0, 1, 2, 3]);
  expect(used(Delaunay3D("input", { tolerance: 0 }))).toEqual([0, 1, 2, 3, 6]);
  expect(used(Delaunay2D("input"))).toEqual([0, 1, 2]);
});

test("alpha keeps each simplex from its circumradius on, unless a larger one has it", () => {
  // The radii: 1 and 1.414 for the edges, 1.414 and 1.633 for the faces, and 1.732 for the whole.
  const types = (alpha, settings) =>
    typesOf(
      run(Delaunay3D("input", { alpha, alphaLines: true, alphaVerts: true, ...settings }), cloudOf(CORNER)),
    );
  expect([0.99, 1.01, 1.42, 1.64, 1.74].map((alpha) => types(alpha))).toEqual([
    [1, 1, 1, 1],
    [3, 3, 3],
    [5, 5, 5],
    [5, 5, 5, 5],
    [10],
  ]);
  expect(types(2, { alphaTets: false, alphaTris: false })).toEqual([3, 3, 3, 3, 3, 3]);
  const flat = cloudOf([...CORNER.slice(0, 3), [-2.5, 0, 0], [9, 9, 0]]);
  expect(typesOf(run(Delaunay2D("input", { alpha: 1.42 }), flat))).toEqual([1, 3, 5]);
});

test("the best-fitting plane triangulates a wall that z sees edge on", () => {
  const wall = image({
    dimensions: [5, 1, 4],
    origin: [7, 8, 9],
    direction: [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1],
  });
  expect(
    totalArea(run(Delaunay2D("input", { projectionPlaneMode: "Best-Fitting Plane" }), wall)),
  ).toBeCloseTo(12, 9);
});

test("the first rank triangulates the points of all", () => {
  const pieces = [polyData({ points: [] }), ...[0, 2].map((x) => image({ extent: [x, x + 2, 0, 2, 0, 2] }))];
  expect(runOnPieces(Delaunay3D("input"), pieces).map(signedVolume)).toEqual([expect.closeTo(16, 9), 0, 0]);
});

test("too many points are refused at once", () => {
  const huge = image({ dimensions: [257, 256, 256] });
  for (const filter of [Delaunay2D, Delaunay3D])
    expect(() => run(filter("input"), huge)).toThrow(/at most 16777216/);
});
