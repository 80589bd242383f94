// Keeps the part of a dataset on one side of a level, with whole cells where it can.

import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import {
  interpolateEdges,
  interpolateStencils,
  pickArrays,
  pickTuples,
  placeTuples,
  type Stencils,
} from "../arrays/transfer.ts";
import { cellsByPointBits } from "../cells/point-bits.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { extractCells, maskedCells } from "../meshes/extract-cells.ts";
import { clippedCells, type HalfSpace } from "./clipped-cells.ts";
import type { ClippedCells } from "./clipped-mesh.ts";
import type { Crossings } from "./cut.ts";
import { KEPT, locateSides, sortPoints } from "./point-sides.kernel.ts";
import { edgePositions } from "./positions.ts";
import { unfolded } from "./unfold.ts";

export type { HalfSpace };

function sidesOf({ values, level, keepsAbove, tolerance = 0 }: HalfSpace, memory: Memory): Uint8Array {
  const sides = memory.empty(Uint8Array, values.length, true);
  inRanges({ sortPoints }, values.length, memory, values, level, tolerance, keepsAbove, sides);
  return sides;
}

function collectCells(grid: Dataset, half: HalfSpace, memory: Memory): ClippedCells {
  const sides = sidesOf(half, memory);
  const cells = shortcutFor(clippedCells, memory)(grid, sides, half, memory);
  memory.release(sides);
  return cells;
}

/** Clips a grid of the cells that `linearCells` gives. Neighbours split their common faces alike. */
export function clip(grid: Dataset, half: HalfSpace, memory: Memory): UnstructuredGrid {
  return fill(grid, collectCells(grid, half, memory), half, () => {}, memory);
}

/** `clip` for the result of an earlier one. It takes the memory of that grid as it goes, and of the values. */
export function clipAgain(grid: UnstructuredGrid, half: HalfSpace, memory: Memory): UnstructuredGrid {
  const mesh = collectCells(grid, half, memory);
  for (const list of [grid.cells.connectivity, grid.cells.offsets, grid.types]) memory.release(list);
  const spend = ({ buffers: [values] }: DataArray): void => {
    if (ArrayBuffer.isView(values)) memory.release(values);
  };
  const clipped = fill(grid, mesh, half, spend, memory);
  memory.release(half.values);
  return clipped;
}

/** An array on the points that a clip keeps, which are copies, and then on its new ones. */
function carry(array: DataArray, pointIds: Int32Array, edges: Crossings, memory: Memory): DataArray {
  const carried = pickTuples(array, pointIds, memory);
  const {
    roles,
    buffers: [tail],
  } = interpolateEdges(array, edges, memory);
  const [values] = carried.buffers;
  const start = values.length - tail.length;
  if (ArrayBuffer.isView(values)) {
    (values as Floats).set(tail as Floats, start);
    memory.release(tail as Floats);
  } else for (let at = 0; at < tail.length; at++) (values as string[])[start + at] = tail[at] as string;
  return { ...carried, roles };
}

/** A lattice has no points to copy. So each that is kept is placed on an edge from itself to itself. */
function latticePositions(grid: Dataset, pointIds: Int32Array, edges: Crossings, memory: Memory): DataArray {
  const kept = pointIds.length - edges.along.length;
  const ends = memory.empty(Int32Array, 2 * pointIds.length, true);
  const along = memory.zeros(Float64Array, pointIds.length, true);
  for (let at = 0; at < 2 * kept; at++) ends[at] = pointIds[at >> 1];
  ends.set(edges.ends, 2 * kept);
  along.set(edges.along, kept);
  const positions = edgePositions(grid, { ends, along }, memory);
  memory.release(ends);
  memory.release(along);
  return positions;
}

/** Gives the cells their points and arrays. `done` hears of each array of the grid that is no longer needed. */
function fill(
  grid: Dataset,
  clipped: ClippedCells,
  { values, level }: HalfSpace,
  done: (array: DataArray) => void,
  memory: Memory,
): UnstructuredGrid {
  const { types, faces, pointIds, ends, centroids } = clipped;
  const { sources, ...cells } = clipped.cells;
  const edges = { ends, along: memory.empty(Float64Array, ends.length / 2, true) };
  inRanges({ locateSides }, edges.along.length, memory, values, level, ends, edges.along);
  const means = { offsets: centroids.offsets, ids: centroids.connectivity };
  const place = (array: DataArray, stencils: Stencils, targets: Int32Array): DataArray => {
    placeTuples(interpolateStencils(array, stencils, memory), targets, array.buffers[0], memory);
    return array;
  };
  const withCentroids = (array: DataArray): DataArray => place(array, means, centroids.sources);
  const points = withCentroids(
    "points" in grid
      ? carry(dataArray("Points", floats(grid.points, memory), 3), pointIds, edges, memory)
      : latticePositions(grid, pointIds, edges, memory),
  );
  const moved = unfolded(clipped, floats(points, memory), memory);
  place(points, moved, moved.targets);
  if ("points" in grid) done(grid.points);
  const pointData = grid.pointData.map((array) => {
    const carried = withCentroids(carry(array, pointIds, edges, memory));
    done(array);
    return place(carried, moved, moved.targets);
  });
  for (const scratch of [pointIds, ends, edges.along, ...Object.values(centroids)]) memory.release(scratch);
  const cellData = pickArrays(grid.cellData, sources, memory);
  memory.release(sources);
  grid.cellData.forEach(done);
  const { fieldData } = grid;
  return {
    kind: "unstructured",
    points,
    cells,
    types,
    ...(faces && { faces }),
    pointData,
    cellData,
    fieldData,
  };
}

/** The whole cells that reach into a half-space. */
export function crinkleClip(data: Dataset, half: HalfSpace, memory: Memory): UnstructuredGrid {
  const mask = cellsByPointBits(data, sidesOf(half, memory), (met) => (met & KEPT) !== 0, memory);
  return extractCells(data, maskedCells(data, mask, memory), memory);
}

/** The cells whose own value passes a test: a cell array has no level inside a cell. */
export function cellsWhere(
  data: Dataset,
  values: Floats,
  passes: (value: number) => boolean,
  memory: Memory,
): UnstructuredGrid {
  const mask = memory.empty(Uint8Array, values.length);
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = Number(passes(values[cell]));
  return extractCells(data, maskedCells(data, mask, memory), memory);
}
