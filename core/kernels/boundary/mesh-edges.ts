// Lists each edge of a dataset's cells once.
import { EMPTY_CELL, PIXEL, POLYHEDRON, TRIANGLE_STRIP } from "../../data/cell-types.ts";
import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { BLANKED_CELL, DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pointsOf } from "../../data/points.ts";
import { pickCells } from "../cells/cell-arrays.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import {
  edgesOf,
  LINEAR_DIMENSIONS,
  SOLID_FACES,
  swapAligned,
  unsupportedCell,
} from "../cells/cell-shapes.ts";
import { subdivisionOf } from "../cells/quadratic-cells.ts";
import { EdgeIds } from "../ids/edge-ids.ts";
import { idsWhere, renumber } from "../ids/id-lists.ts";
import { IntList } from "../ids/int-list.ts";
import { CORNER_TYPES } from "./quadratic-faces.ts";

export interface MeshEdges {
  /** The two points of each edge. */
  readonly ends: Int32Array;
  /** A cell that has the edge. */
  readonly cellIds: Int32Array;
}

/** Both ends of each edge of the cursor's cell, as corners. */
function edgeCorners(cursor: CellCursor): number[] {
  const { type, size } = cursor;
  const dimension = LINEAR_DIMENSIONS[CORNER_TYPES[type]];
  if (dimension < 0 && type !== EMPTY_CELL) throw unsupportedCell(type);
  if (dimension < 2) return [];
  const nodes = subdivisionOf(type)?.nodes;
  if (nodes)
    return nodes.flatMap(([a, b, more], node) =>
      b === undefined || more !== undefined ? [] : [a, node, node, b],
    );
  const solid = SOLID_FACES[type];
  if (solid) return edgesOf(solid).flat();
  const corners = Array.from({ length: size }, (_, corner) =>
    type === PIXEL ? swapAligned(corner) : corner,
  );
  if (type === TRIANGLE_STRIP)
    return corners.flatMap((at) => [at, Math.max(at - 1, 0), at, Math.max(at - 2, 0)]);
  const rings = type === POLYHEDRON ? cursor.faces() : [corners];
  return rings.flatMap((ring) => ring.flatMap((corner, at) => [corner, ring[(at + 1) % ring.length]]));
}

/** Puts the cells in an order that depends only on where they lie, so that all ranks agree on it. */
function cellOrder(data: Dataset, memory: Memory): Float64Array {
  const xyz = pointsOf(data, memory);
  const cursor = new CellCursor(data);
  const order = memory.zeros(Float64Array, cursor.count);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { size } = cursor.moveTo(cell);
    for (let corner = 0; corner < size; corner++) {
      const at = 3 * cursor.point(corner);
      order[cell] += (xyz[at] + Math.SQRT2 * xyz[at + 1] + Math.PI * xyz[at + 2]) / size;
    }
  }
  return order;
}

/**
 * Blanked cells have no edges. Where there are duplicate cells, an edge goes to the first of its cells in an order
 * that all ranks share, and is left out if that is a duplicate: so just one rank lists it.
 */
export function meshEdges(data: Dataset, memory: Memory): MeshEdges {
  const ghosts = ghostsOf(data, "CELLS", memory);
  const order = ghosts?.some((flags) => flags & DUPLICATE) ? cellOrder(data, memory) : undefined;
  const cursor = new CellCursor(data);
  // By Euler's formula, hexahedra have an edge for each point and two for each cell, and some more on the outside.
  const expected = pointCount(data) + 3 * cursor.count;
  const edges = new EdgeIds(pointCount(data), expected, memory);
  const owners = new IntList(memory, expected);
  const known = new Map<number, Int32Array>();
  let corners: Int32Array = new Int32Array(0);
  for (let cell = 0, shape = -1; cell < cursor.count; cell++) {
    if (ghosts && ghosts[cell] & BLANKED_CELL) continue;
    const { type, size, ids, start } = cursor.moveTo(cell);
    if (shape !== 256 * size + type || type === POLYHEDRON) {
      shape = 256 * size + type;
      corners = known.get(shape) ?? Int32Array.from(edgeCorners(cursor));
      if (type !== POLYHEDRON) known.set(shape, corners);
    }
    for (let at = 0; at < corners.length; at += 2) {
      const a = ids[start + corners[at]];
      const b = ids[start + corners[at + 1]];
      if (a === b) continue;
      const edge = edges.idOf(a, b);
      if (edge === owners.length) owners.push(cell);
      else if (order && order[cell] < order[owners.values[edge]]) owners.values[edge] = cell;
    }
  }
  edges.release();
  const all = { ends: edges.ends.finish(), cellIds: owners.finish() };
  return order && ghosts ? ownedEdges(all, ghosts, memory) : all;
}

function ownedEdges({ ends, cellIds }: MeshEdges, ghosts: Uint8Array, memory: Memory): MeshEdges {
  const owned = memory.empty(Uint8Array, cellIds.length);
  for (let edge = 0; edge < owned.length; edge++) owned[edge] = ghosts[cellIds[edge]] & DUPLICATE ? 0 : 1;
  const ids = idsWhere(owned, memory);
  const { connectivity } = pickCells(uniformCells(ends, 2, memory), ids, memory);
  return { ends: connectivity, cellIds: renumber(ids, cellIds, ids) };
}
