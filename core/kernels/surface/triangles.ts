// Breaks the cells of polydata into triangles, line segments and single vertices.
import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import { PolygonTriangulator } from "../geometry/polygon.ts";
import { allHaveSize, filterCells, joinParts, type Parts, partsOf, uniformPart, withParts } from "./parts.ts";

/** Writes the pieces of one cell to `target` from `at` on, and returns where they end. */
type Cutter = (ids: Int32Array, start: number, size: number, target: Int32Array, at: number) => number;

function mostPieces({ offsets }: CellArray, pieceSize: number): number {
  let count = 0;
  for (let cell = 1; cell < offsets.length; cell++) {
    count += Math.max(0, offsets[cell] - offsets[cell - 1] - pieceSize + 1);
  }
  return count;
}

function cutCells(cells: BuiltCells, pieceSize: number, cut: Cutter, memory: Memory): BuiltCells {
  const { offsets, connectivity } = cells;
  const sources = memory.empty(Int32Array, mostPieces(cells, pieceSize));
  const pieces = memory.empty(Int32Array, pieceSize * sources.length);
  let count = 0;
  for (let cell = 0; cell < lengthOf(cells); cell++) {
    const start = offsets[cell];
    const end = cut(connectivity, start, offsets[cell + 1] - start, pieces, count * pieceSize);
    while (count * pieceSize < end) sources[count++] = cells.sources[cell];
  }
  return uniformPart(pieces.subarray(0, count * pieceSize), pieceSize, sources.subarray(0, count), memory);
}

const cutStrip: Cutter = (ids, start, size, target, at) => {
  for (let step = 0; step + 2 < size; step++) {
    const odd = step & 1;
    const a = ids[start + step + odd];
    const b = ids[start + step + 1 - odd];
    const c = ids[start + step + 2];
    if (a === b || b === c || c === a) continue;
    target[at++] = a;
    target[at++] = b;
    target[at++] = c;
  }
  return at;
};

/** The triangles of strips, each wound as its strip's first. A strip repeats a point to turn: that is no triangle. */
function stripTriangles(strips: BuiltCells, memory: Memory): BuiltCells {
  return cutCells(strips, 3, cutStrip, memory);
}

/** The triangles of polygons, concave or not. Nothing is copied if they are all triangles already. */
export function polygonTriangles(xyz: Floats, polygons: BuiltCells, memory: Memory): BuiltCells {
  if (allHaveSize(polygons, 3)) return polygons;
  const triangulator = new PolygonTriangulator(xyz);
  return cutCells(polygons, 3, triangulator.triangulate.bind(triangulator), memory);
}

/** Every run of `length` points in a row: the vertices of poly-vertices, or the segments of poly-lines. */
export function runsOf(cells: BuiltCells, length: 1 | 2, memory: Memory): BuiltCells {
  if (allHaveSize(cells, length)) return cells;
  const cut: Cutter = (ids, start, size, target, at) => {
    for (let first = start; first + length <= start + size; first++) {
      for (let step = 0; step < length; step++) target[at++] = ids[first + step];
    }
    return at;
  };
  return cutCells(cells, length, cut, memory);
}

/** The polygons as they are, and then the triangles of the strips. */
export function facesOf({ polys, strips }: Parts, memory: Memory): BuiltCells {
  return joinParts(polys, stripTriangles(strips, memory), memory);
}

/** The triangles of the polygons, and then those of the strips. */
export function trianglesOf(xyz: Floats, parts: Parts, memory: Memory): BuiltCells {
  return facesOf({ ...parts, polys: polygonTriangles(xyz, parts.polys, memory) }, memory);
}

/** Leaves out the triangles that name a point twice. */
export function properTriangles(triangles: BuiltCells, memory: Memory): BuiltCells {
  const ids = triangles.connectivity;
  const isProper = (at: number): boolean =>
    ids[at] !== ids[at + 1] && ids[at] !== ids[at + 2] && ids[at + 1] !== ids[at + 2];
  return filterCells(triangles, (triangle) => isProper(3 * triangle), memory);
}

/** The same points with only single vertices, segments and triangles. Cell data follows, and blanked cells go. */
export function triangulate(data: PolyData, memory: Memory): PolyData {
  const parts = partsOf(data, memory);
  const verts = runsOf(parts.verts, 1, memory);
  const lines = runsOf(parts.lines, 2, memory);
  return withParts(data, { verts, lines, polys: trianglesOf(pointsOf(data, memory), parts, memory) }, memory);
}
