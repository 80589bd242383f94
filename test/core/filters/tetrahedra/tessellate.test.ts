import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { AppendDatasets, Tessellate, unstructuredGrid } from "../../../../core/index.ts";
import { weld } from "../../../../core/kernels/meshes/weld.ts";
import {
  CELLS,
  expectClose,
  moved,
  pieceOf,
  prismPolyhedron,
  singleCell,
  warped,
} from "../../../support/cells.ts";
import {
  polygonList,
  signedVolume,
  totalArea,
  totalLength,
  unsharedFaces,
} from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const tessellate = (data, settings = {}) => run(Tessellate("input", settings), data);
const parabola = moved(singleCell("quadraticEdge"), (x) => [x, x * x, 0]);
const isOnCube = (points) => [0, 1, 2].some((axis) => points.every((p) => Math.abs(p[axis]) > 1 - 1e-9));

function innerWalls(grid) {
  const points = pointList(grid);
  return unsharedFaces(grid).filter((face) => !isOnCube(face.map((id) => points[id])));
}

// The chord of y = x^2 over a step h misses it by h^2 / 4, and the nodes are 1/2 apart.
test.each([
  [{ chordError: 0.07 }, 2],
  [{ chordError: 0.06 }, 4],
  [{ chordError: 0.001 }, 16],
  [{ chordError: 0.001, maximumNumberOfSubdivisions: 1 }, 4],
  [{ chordError: 0, maximumNumberOfSubdivisions: 8 }, 512],
  [{ chordError: 0, maximumNumberOfSubdivisions: 0 }, 2],
])("with %j a parabola has %i segments, which end on it", (settings, segments) => {
  const curve = tessellate(parabola, settings);
  expect(curve.types.length).toBe(segments);
  expectClose(
    pointList(curve).map(([x, y]) => y - x * x),
    Array(segments + 1).fill(0),
  );
});

test("a field's error splits a straight cell, and the field is exact at the new points", () => {
  const line = withFields(singleCell("quadraticEdge"), { flat: (x) => x, bent: (x) => [0, x * x] });
  expect(tessellate(line, { fieldError: [1e-9] }).types.length).toBe(2);
  const fine = tessellate(line, { fieldError: [0, 0.01] });
  expect(fine.types.length).toBe(8);
  expectClose(
    valuesOf(fine, "bent"),
    pointList(fine).map(([x]) => [0, x * x]),
  );
  expect(() => tessellate(line, { fieldError: [0, 0, 1] })).toThrow(/number 3.*\n.*"flat", "bent"/);
});

const types = Object.entries(CELLS).map(([type, [dimension, size]]) => [type, dimension, size]);

test.each(types.filter(([, dimension]) => dimension > 0))(
  "a straight %s keeps its size",
  (type, dimension, size) => {
    const cell = singleCell(type);
    const result = tessellate(cell, { chordError: 0, maximumNumberOfSubdivisions: 1 });
    expect([totalLength, totalArea, signedVolume][dimension - 1](result)).toBeCloseTo(size, 9);
  },
);

test.each(types.filter(([type, dimension]) => /quadratic/i.test(type) && dimension === 3))(
  "a bent %s is filled by upright tetrahedra, whose points lie where the cell puts them",
  (type, _, size) => {
    const straight = withFields(singleCell(type), { rest: (x, y, z) => [x, y, z] });
    // A shear keeps the volume.
    const bend = (x, y, z) => [x + 0.3 * z * z, y, z];
    const result = tessellate(moved(straight, bend), { chordError: 0.002, maximumNumberOfSubdivisions: 2 });
    const rest = valuesOf(result, "rest");
    expectClose(
      pointList(result),
      pointList(result).map((_, at) => bend(...rest.slice(3 * at, 3 * at + 3))),
    );
    expect(result.types.length).toBeGreaterThan(60);
    expect(signedVolume(result) / size).toBeCloseTo(1, 9);
  },
);

test.each(["hexahedra", "wedges", "pyramids"])("warped %s meet face to face, also across pieces", (kind) => {
  const grid = withFields(warped(VOLUMES[kind](2)));
  const settings = { chordError: 0.004, maximumNumberOfSubdivisions: 2 };
  const whole = tessellate(grid, settings);
  expect(whole.points.tuples).toBeGreaterThan(grid.points.tuples);
  expect(innerWalls(whole)).toEqual([]);
  expect(signedVolume(whole)).toBeCloseTo(8, 9);
  expect(new Set(valuesOf(whole, "cell", "CELLS")).size).toBe(grid.types.length);

  const [a, b] = [1, 2].map((rank) => tessellate(pieceOf(grid, { rank, size: 3 }), settings));
  expect(innerWalls(weld(run(AppendDatasets(["a", "b"]), { a, b }), 1e-9, heap))).toEqual([]);
});

test.each([
  ["quadraticHexahedron", singleCell("quadraticHexahedron"), 6, 12],
  ["quadraticTetra", singleCell("quadraticTetra"), 1.5 + Math.sqrt(0.75), 3 + 3 * Math.SQRT2],
  ["voxel", VOLUMES.image(1), 24, 24],
  ["pixel", singleCell("pixel"), 1, 4],
  ["quadraticQuad", singleCell("quadraticQuad"), 1, 4],
  [
    "polyhedron",
    prismPolyhedron([
      [0, 0],
      [3, 0],
      [0, 4],
    ]),
    24,
    27,
  ],
])(
  "lower dimensions give the faces and the edges of a %s, and nothing from its inside",
  (_, cell, area, length) => {
    expect(totalArea(tessellate(cell, { outputDimension: 2 }))).toBeCloseTo(area, 9);
    expect(totalLength(tessellate(cell, { outputDimension: 1 }))).toBeCloseTo(length, 9);
  },
);

test("rounding alone splits no edge", () => {
  expect(tessellate(singleCell("quadraticTetra"), { chordError: 0 }).types.length).toBe(8);
});

test("the faces of a solid face outwards", () => {
  const skin = tessellate(singleCell("quadraticWedge"), { outputDimension: 2 });
  expect(signedVolume(skin)).toBeCloseTo(0.5, 9);
});

test("a hexahedron that names points twice is the wedge that it looks like", () => {
  const points = pointList(singleCell("quadraticHexahedron")).slice(0, 8).flat();
  const cell = unstructuredGrid({
    points,
    types: "hexahedron",
    connectivity: [0, 1, 2, 2, 4, 5, 6, 6],
  });
  expect(tessellate(cell).types.length).toBe(3);
  expect(signedVolume(tessellate(cell))).toBeCloseTo(0.5, 9);
});

test("without mergePoints no two cells share a point", () => {
  const apart = tessellate(singleCell("quadraticTriangle"), { mergePoints: false });
  expect(cellList(apart).length).toBe(4);
  expect(new Set(polygonList(apart).flat()).size).toBe(12);
});
