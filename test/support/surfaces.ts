// Surfaces whose measures are known, as lists that a test can spoil before it makes polydata of them.
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { polyData } from "../../core/data/meshes.ts";
import { cellList, pointList, withFields } from "./grids.ts";

export const range = (count) => Array.from({ length: count }, (_, at) => at);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const digits = (text) => text.split(" ").map((word) => [...word].map(Number));
export const triples = (values) => range(values.length / 3).map((at) => values.slice(3 * at, 3 * at + 3));
export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

/** Polydata from lists of points and cells, with point arrays from `fields` and the cell array "cell" of ids. */
export function mesh({ points, ...parts }, fields = {}) {
  const cells = Object.entries(parts).map(([part, lists]) => {
    const offsets = [0];
    for (const ids of lists) offsets.push(offsets.at(-1) + ids.length);
    return [part, { connectivity: lists.flat(), offsets }];
  });
  return withFields(polyData({ points: points.flat(), ...Object.fromEntries(cells) }), fields);
}

/** Quads over the unit square, placed by `place(u, v)`. With `wraps`, opposite sides are joined. */
export function sheet(across, up, place = (u, v) => [u, v, 0], wraps = false) {
  const [columns, rows] = wraps ? [across, up] : [across + 1, up + 1];
  const id = (i, j) => (i % columns) + columns * (j % rows);
  return {
    points: range(rows).flatMap((j) => range(columns).map((i) => place(i / across, j / up))),
    polys: range(up).flatMap((j) =>
      range(across).map((i) => [id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1)]),
    ),
  };
}

/** About the z axis, with radii 2 and 1. */
export function torus(around, through) {
  const place = (u, v) => {
    const [a, b] = [2 * Math.PI * u, 2 * Math.PI * v];
    return [(2 + Math.cos(b)) * Math.cos(a), (2 + Math.cos(b)) * Math.sin(a), Math.sin(b)];
  };
  return sheet(around, through, place, true);
}

/** The skin of [-1, 1]^3 in quads, with `n` along an edge. */
export function cube(n = 1) {
  const ids = new Map();
  const idOf = (point) => ids.get(String(point)) ?? ids.set(String(point), ids.size).size - 1;
  const polys = range(6).flatMap((side) => {
    const sign = side < 3 ? 1 : -1;
    const place = (u, v) => range(3).map((axis) => [sign, 2 * u - 1, 2 * v - 1][(axis + side) % 3]);
    const { points, polys: quads } = sheet(n, n, place);
    return quads.map((quad) => (sign > 0 ? quad : quad.toReversed()).map((id) => idOf(points[id])));
  });
  return { points: [...ids.keys()].map((key) => key.split(",").map(Number)), polys };
}

export function cutInTriangles({ polys, ...rest }) {
  return {
    ...rest,
    polys: polys.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]),
  };
}

/** 12 n^2 triangles. */
export function sphere(n, radius = 1, centre = [0, 0, 0]) {
  const { points, polys } = cutInTriangles(cube(n));
  const project = (point) =>
    point.map((value, axis) => centre[axis] + (radius * value) / Math.hypot(...point));
  return {
    points: points.map((point) => project(point.map((value) => Math.tan((value * Math.PI) / 4)))),
    polys,
  };
}

export function together(first, second) {
  const moved = second.polys.map((ids) => ids.map((id) => id + first.points.length));
  return { points: [...first.points, ...second.points], polys: [...first.polys, ...moved] };
}

/** Reverses every third face, the first among them. */
export function miswound({ polys, ...rest }) {
  return { ...rest, polys: polys.map((ids, face) => (face % 3 ? ids : ids.toReversed())) };
}

/** Three unit squares that share the edge from point 0 to point 1: a flat wall and a fin on it. */
export const FIN = {
  points: digits("101 111 001 011 201 211 102 112"),
  polys: digits("0132 0451 0176"),
};

/** Points minus edges plus faces, of a surface of polygons. */
export function eulerCharacteristic(surface) {
  const faces = cellList(surface).map(({ ids }) => ids);
  const edges = faces.flatMap((ids) => ids.map((id, at) => String([id, ids.at(at - 1)].sort())));
  return new Set(faces.flat()).size - new Set(edges).size + faces.length;
}

/** What two ranks hold: each has every cell, and the other's are marked as duplicates. `isFirst` gets a cell's first point. */
export function halves(data, isFirst) {
  const points = pointList(data);
  const firsts = cellList(data).map(({ ids }) => isFirst(...points[ids[0]]));
  return [true, false].map((own) =>
    withCellData(
      data,
      dataArray(
        "vtkGhostType",
        Uint8Array.from(firsts, (first) => Number(first !== own)),
      ),
    ),
  );
}

/** The polygons of several surfaces as one, with the points that coincide merged. */
export function welded(...surfaces) {
  const ids = new Map();
  const polys = surfaces.flatMap((surface) => {
    const keys = pointList(surface).map(String);
    return cellList(surface).map((cell) =>
      cell.ids.map((id) => ids.get(keys[id]) ?? ids.set(keys[id], ids.size).size - 1),
    );
  });
  return mesh({ points: [...ids.keys()].map((key) => key.split(",").map(Number)), polys });
}
