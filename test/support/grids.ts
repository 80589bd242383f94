// Small grids of every kind that fill the same cube, with fields given as functions of position.
import { dataArray } from "../../core/data/array.ts";
import { withCellData, withPointData } from "../../core/data/attributes.ts";
import { cellCount } from "../../core/data/counts.ts";
import { curvilinearGrid, image, rectilinearGrid } from "../../core/data/grids.ts";
import { heap } from "../../core/data/memory.ts";
import { unstructuredGrid } from "../../core/data/meshes.ts";
import { pointsOf } from "../../core/data/points.ts";
import { CellCursor } from "../../core/kernels/cells/cell-cursor.ts";
import { SOLID_FACES } from "../../core/kernels/cells/cell-shapes.ts";

/** Every point as [x, y, z]. */
export function pointList(data) {
  const xyz = pointsOf(data, heap);
  return Array.from({ length: xyz.length / 3 }, (_, point) =>
    Array.from(xyz.subarray(3 * point, 3 * point + 3)),
  );
}

/** Every cell as its type and its point ids. */
export function cellList(data) {
  const cursor = new CellCursor(data);
  return Array.from({ length: cursor.count }, (_, cell) => {
    const { type, ids, start, size } = cursor.moveTo(cell);
    return { type, ids: Array.from(ids.subarray(start, start + size)) };
  });
}

/** Adds point arrays from functions of (x, y, z) that give a number or a list, and a cell array "cell" of ids. */
export function withFields(data, fields = {}) {
  const points = pointList(data);
  const arrays = Object.entries(fields).map(([name, field]) => {
    const values = Float64Array.from(points.flatMap((point) => field(...point)));
    return dataArray(name, values, [field(0, 0, 0)].flat().length);
  });
  const ids = Int32Array.from({ length: cellCount(data) }, (_, cell) => cell);
  return withCellData(withPointData(data, ...arrays), dataArray("cell", ids));
}

const cube = (n) =>
  image({ dimensions: [n + 1, n + 1, n + 1], origin: [-1, -1, -1], spacing: [2 / n, 2 / n, 2 / n] });

function curvilinear(n) {
  return curvilinearGrid({ dimensions: [n + 1, n + 1, n + 1], points: pointsOf(cube(n), heap) });
}

/** Splits each hexahedron into `parts`. Corner 8 is its centre. */
function split(n, types, parts) {
  const points = pointList(cube(n));
  const connectivity = cellList(curvilinear(n)).flatMap(({ ids }) => {
    const centre = [0, 1, 2].map((axis) => (points[ids[0]][axis] + points[ids[6]][axis]) / 2);
    const corners = parts.flat().includes(8) ? [...ids, points.push(centre) - 1] : ids;
    return parts.flat().map((corner) => corners[corner]);
  });
  return unstructuredGrid({ points: points.flat(), types, connectivity });
}

function polyhedra(n) {
  const cells = cellList(curvilinear(n)).map(({ ids }) => ids);
  const faces = cells.flatMap((ids) => SOLID_FACES[12].flat().map((corner) => ids[corner]));
  const every = (count) => Array.from({ length: cells.length + 1 }, (_, cell) => count * cell);
  return unstructuredGrid({
    points: pointsOf(cube(n), heap),
    types: "polyhedron",
    connectivity: cells.flat(),
    offsets: every(8),
    faces: { connectivity: faces, size: 4, cellOffsets: every(6) },
  });
}

const digits = (text) => text.split(" ").map((cell) => [...cell].map(Number));

/** Each fills [-1, 1]^3 with n cells along an edge. */
export const VOLUMES = {
  image: cube,
  rectilinear(n) {
    const axis = Array.from({ length: n + 1 }, (_, at) => Math.sinh((2 * at) / n - 1) / Math.sinh(1));
    return rectilinearGrid({ x: axis, y: axis, z: axis });
  },
  curvilinear,
  hexahedra: (n) => split(n, "hexahedron", digits("01234567")),
  tetrahedra: (n) => split(n, "tetra", digits("0126 0236 0376 0746 0456 0516")),
  wedges: (n) => split(n, "wedge", digits("021465 032476")),
  pyramids: (n) =>
    split(
      n,
      "pyramid",
      SOLID_FACES[12].map((face) => [...face.toReversed(), 8]),
    ),
  polyhedra,
};
