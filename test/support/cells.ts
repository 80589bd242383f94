// One cell of every type, written out from VTK's documentation, and ways to divide a grid among ranks.
import { expect } from "vitest";
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { cellCount } from "../../core/data/counts.ts";
import { heap } from "../../core/data/memory.ts";
import { unstructuredGrid } from "../../core/data/meshes.ts";
import { withPoints } from "../../core/data/points.ts";
import { extractCells } from "../../core/kernels/meshes/extract-cells.ts";
import { pointList } from "./grids.ts";

const digits = (text) => text.split(" ").map((word) => [...word].map(Number));
const mean = (points) => [0, 1, 2].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length);
const withMeans = (points, words) => [
  ...points,
  ...digits(words).map((ids) => mean(ids.map((id) => points[id]))),
];
const extruded = (ring) => [0, 1].flatMap((z) => ring.map(([x, y]) => [x, y, z]));

const LINE = digits("000 100");
const TRIANGLE = digits("000 100 010");
const QUAD = digits("000 100 110 010");
const TETRA = [...TRIANGLE, [0, 0, 1]];
const PYRAMID = [...QUAD, [0.5, 0.5, 1]];
const WEDGE = extruded(digits("00 01 10"));
const HEXAHEDRON = extruded(QUAD);
const HEXAHEDRON_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";

/** Each type's dimension, size and points. */
export const CELLS = {
  line: [1, 1, LINE],
  polyLine: [1, 3, digits("000 100 300")],
  quadraticEdge: [1, 1, withMeans(LINE, "01")],
  triangle: [2, 1 / 2, TRIANGLE],
  triangleStrip: [2, 3 / 2, digits("000 100 010 110 020")],
  polygon: [2, 5, digits("000 300 310 110 130 030")],
  pixel: [2, 1, digits("000 100 010 110")],
  quad: [2, 3 / 2, digits("000 200 110 010")],
  quadraticTriangle: [2, 1 / 2, withMeans(TRIANGLE, "01 12 20")],
  quadraticQuad: [2, 1, withMeans(QUAD, "01 12 23 30")],
  biquadraticQuad: [2, 1, withMeans(QUAD, "01 12 23 30 0123")],
  tetra: [3, 1 / 6, TETRA],
  voxel: [3, 1, extruded(digits("00 10 01 11"))],
  hexahedron: [3, 3 / 2, extruded(digits("00 20 11 01"))],
  wedge: [3, 1 / 2, WEDGE],
  pyramid: [3, 1 / 3, PYRAMID],
  pentagonalPrism: [3, 3, extruded(digits("00 20 21 12 01"))],
  hexagonalPrism: [3, 4, extruded(digits("10 21 22 13 02 01"))],
  quadraticTetra: [3, 1 / 6, withMeans(TETRA, "01 12 20 03 13 23")],
  quadraticHexahedron: [3, 1, withMeans(HEXAHEDRON, HEXAHEDRON_EDGES)],
  triquadraticHexahedron: [
    3,
    1,
    withMeans(HEXAHEDRON, `${HEXAHEDRON_EDGES} 0374 1265 0154 3267 0123 4567 06`),
  ],
  quadraticWedge: [3, 1 / 2, withMeans(WEDGE, "01 12 20 34 45 53 03 14 25")],
  quadraticPyramid: [3, 1 / 3, withMeans(PYRAMID, "01 12 23 30 04 14 24 34")],
};

export function singleCell(type, points = CELLS[type][2]) {
  const connectivity = points.map((_, id) => id);
  return unstructuredGrid({ points: points.flat(), types: type, connectivity, offsets: [0, points.length] });
}

/** A prism over a ring of (x, y), as a polyhedron. Its faces are not wound alike. */
export function prismPolyhedron(ring) {
  const ids = ring.map((_, id) => id);
  const n = ring.length;
  const faces = [
    ids,
    ids.map((id) => id + n),
    ...ids.map((id) => [id, (id + 1) % n, ((id + 1) % n) + n, id + n]),
  ];
  const offsets = [0, n, ...[...ids, n].map((wall) => 2 * n + 4 * wall)];
  return unstructuredGrid({
    points: extruded(ring).flat(),
    types: "polyhedron",
    connectivity: [...ids, ...faces[1]],
    offsets: [0, 2 * n],
    faces: { connectivity: faces.flat(), offsets, cellOffsets: [0, faces.length] },
  });
}

export function moved(data, map) {
  return withPoints(data, Float64Array.from(pointList(data).flatMap((point) => map(...point))));
}

/** Warps the inside of [-1, 1]^3, and leaves its boundary where it is. */
export function warped(data) {
  return moved(data, (x, y, z) => {
    const room = 0.12 * (1 - x * x) * (1 - y * y) * (1 - z * z);
    return [
      x + room * Math.sin(9 * y + 1),
      y + room * Math.cos(7 * z + 5 * x),
      z + room * Math.sin(8 * x + 2),
    ];
  });
}

/** A rank's run of the cells. The first rank holds none. With `ghosts`, the others' cells are there too, marked. */
export function pieceOf(data, { rank, size }, ghosts = false) {
  const ids = Int32Array.from({ length: cellCount(data) }, (_, cell) => cell);
  const owns = (cell) => 1 + Math.floor((cell * (size - 1)) / ids.length) === rank;
  if (!ghosts || rank === 0) return extractCells(data, ids.filter(owns), heap);
  return withCellData(
    data,
    dataArray(
      "vtkGhostType",
      Uint8Array.from(ids, (cell) => Number(!owns(cell))),
    ),
  );
}

export function expectClose(actual, expected, tolerance = 1e-9) {
  const [got, wanted] = [actual, expected].map((values) => [values].flat(2));
  expect(got.length).toBe(wanted.length);
  const at = got.findIndex((value, index) => !(Math.abs(value - wanted[index]) <= tolerance));
  expect(at, `${got[at]} where ${wanted[at]} belongs`).toBe(-1);
}
