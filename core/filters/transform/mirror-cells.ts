// Reorders the points of mirrored cells, so that volumes stay positive and faces keep their outer side.

import {
  CELL_SIZES,
  PIXEL,
  POLYGON,
  POLYHEDRON,
  PYRAMID,
  QUAD,
  TETRA,
  TRIANGLE_STRIP,
  VOXEL,
} from "../../data/cell-types.ts";
import type { CellArray, UnstructuredGrid } from "../../data/dataset.ts";
import { isHighOrder } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { LINEAR_DIMENSIONS, unsupportedCell } from "../../kernels/cells/cell-shapes.ts";
import { subdivisionOf } from "../../kernels/cells/quadratic-cells.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { mirrorOrders } from "./mirror-orders.ts";

/** Which point of a cell goes in each place. For a cell of any size, `undefined`. */
function mirroredOrder(type: number, axis: number): number[] | undefined {
  const size = CELL_SIZES[type];
  const points = Array.from({ length: size }, (_, point) => point);
  const subdivision = subdivisionOf(type);
  if (subdivision) {
    const corners = mirroredOrder(subdivision.cells[0].type, axis) ?? [];
    const names = subdivision.nodes.map((node) => node.toSorted().join());
    return points.map((point) =>
      names.indexOf(
        subdivision.nodes[point]
          .map((at) => corners[at])
          .sort()
          .join(),
      ),
    );
  }
  const dimension = LINEAR_DIMENSIONS[type];
  if (dimension < 0 && type > 0) throw unsupportedCell(type);
  if (size === 0) return undefined;
  if (dimension < 2) return points;
  // A voxel must start at its least corner. A pixel cannot face the other way, so it becomes a quad.
  if (type === VOXEL) return points.map((point) => point ^ (1 << axis));
  if (type === PIXEL) return [0, 2, 3, 1];
  // Every other cell is one ring of corners, a ring and an apex, or two rings.
  const ring = dimension === 2 ? size : type === TETRA || type === PYRAMID ? size - 1 : size / 2;
  return points.map((point) => point - (point % ring) + ((ring - (point % ring)) % ring));
}

function reverse(source: Int32Array, start: number, end: number, target: Int32Array, to: number): void {
  for (let at = end - 1, next = to; at >= start; at--) target[next++] = source[at];
}

function reversed({ offsets, connectivity }: CellArray, memory: Memory): Int32Array {
  const target = memory.empty(Int32Array, connectivity.length);
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    reverse(connectivity, offsets[cell], offsets[cell + 1], target, offsets[cell]);
  }
  return target;
}

/** Backwards, a strip of an even number of points faces as it did, so it repeats its first point instead. */
const needsRepeat = (type: number, size: number): boolean =>
  type === TRIANGLE_STRIP && size > 0 && size % 2 === 0;

export function mirrorCells(
  grid: UnstructuredGrid,
  axis: number,
  memory: Memory,
): Pick<UnstructuredGrid, "cells" | "types" | "faces"> {
  const { offsets: starts, connectivity: source } = grid.cells;
  const types = memory.empty(Uint8Array, grid.types.length);
  const offsets = memory.empty(Int32Array, types.length + 1);
  offsets[0] = 0;
  for (let cell = 0; cell < types.length; cell++) {
    const size = starts[cell + 1] - starts[cell];
    offsets[cell + 1] = offsets[cell] + size + (needsRepeat(grid.types[cell], size) ? 1 : 0);
    types[cell] = grid.types[cell] === PIXEL ? QUAD : grid.types[cell];
  }

  const connectivity = memory.empty(Int32Array, offsets[types.length]);
  let highOrderOf: ((cell: number) => number[]) | undefined;
  const orders = new Map<number, number[] | undefined>();
  let [type, order]: [number, number[] | undefined] = [POLYHEDRON, undefined];
  for (let cell = 0; cell < types.length; cell++) {
    if (isHighOrder(grid.types[cell])) {
      onlyFor({ feature: "HighOrderCells" });
      highOrderOf ??= mirrorOrders(grid, memory);
      [type, order] = [grid.types[cell], highOrderOf(cell)];
    } else if (grid.types[cell] !== type) {
      type = grid.types[cell];
      if (!orders.has(type)) orders.set(type, mirroredOrder(type, axis));
      order = orders.get(type);
    }
    const start = starts[cell];
    const end = starts[cell + 1];
    let to = offsets[cell];
    if (order) {
      for (let at = 0; at < order.length; at++) connectivity[to++] = source[start + order[at]];
    } else if (type === POLYGON || (type === TRIANGLE_STRIP && !needsRepeat(type, end - start))) {
      reverse(source, start, end, connectivity, to);
    } else {
      if (needsRepeat(type, end - start)) connectivity[to++] = source[start];
      for (let at = start; at < end; at++) connectivity[to++] = source[at];
    }
  }
  const faces = grid.faces && { faces: { ...grid.faces, connectivity: reversed(grid.faces, memory) } };
  return { cells: { offsets, connectivity }, types, ...faces };
}
