// Makes one mesh of the pieces that a rank holds of a dataset, and deals a result back out to them.
// However many pieces there are, a filter then runs once, and only the ranks have seams.

import { type DataArray, dataArray } from "../../data/array.ts";
import { findArray, withCellData } from "../../data/attributes.ts";
import { boundsOf } from "../../data/bounds.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import { type Dataset, isStructured, POLY_PARTS, type PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { DUPLICATE, ghostsOf, PIECE_ARRAY } from "../../data/ghosts.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { givesShape, withoutShapeArrays } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { pickTuples } from "../arrays/transfer.ts";
import type { MergedPoints } from "../geometry/merge-points.ts";
import { appendDatasets, appendPolyData } from "../meshes/append.ts";
import { withoutCells } from "../meshes/extract-cells.ts";
import { withMergedPoints } from "../meshes/weld.ts";
import { withoutGhostCells, withoutRepeatedCells } from "./given-ghosts.ts";
import { matchPoints } from "./match-points.ts";
import { withAllArrays } from "./mesh-arrays.ts";
import { barePoints, cellsOf, joinMeshes, type Mesh, unusedPoints } from "./meshes.ts";
import { pointsWithIds } from "./seams.ts";

/** Taking cells out of a mesh reads all its points, so many pieces are parted in rounds of this many. */
const PARTS_AT_ONCE = 32;

export interface Fusion {
  readonly pieces: readonly Dataset[];
  readonly mesh: Mesh;
  /** Among the points of all pieces in turn. */
  readonly merged: MergedPoints;
  /** Where each piece's points start among those, and where the last end. */
  readonly starts: readonly number[];
}

/** What a piece itself holds of its dataset. */
export function ownedPart(data: Dataset, memory: Memory): Dataset {
  return isStructured(data)
    ? withoutCells(data, DUPLICATE, memory)
    : withoutGhostCells(withoutRepeatedCells(data, memory), memory);
}

function commonPoints(joined: Mesh, starts: readonly number[], memory: Memory, scale?: number): MergedPoints {
  const { xyz, ids } = pointsWithIds(joined, memory);
  const lists = starts.slice(1).map((end, at) => ({
    xyz: xyz.subarray(3 * starts[at], 3 * end),
    ids: ids?.subarray(starts[at], end),
  }));
  const newIds = matchPoints(lists, scale ?? Math.max(...boundsOf(joined, memory).map(Math.abs)), memory);
  const pointIds = memory.empty(Int32Array, newIds.length);
  let count = 0;
  for (let point = 0; point < newIds.length; point++) {
    const isFirst = newIds[point] === point;
    if (isFirst) pointIds[count] = point;
    newIds[point] = isFirst ? count++ : newIds[newIds[point]];
  }
  return { pointIds: pointIds.subarray(0, count), newIds };
}

/**
 * Pieces without ghost cells as one mesh, with each point that they share once. It has every array that any of them
 * has. `scale` is the greatest coordinate of the dataset, if that has more pieces than these.
 */
export function fuse(pieces: readonly Dataset[], memory: Memory, scale?: number): Fusion {
  const alike = withAllArrays(pieces, memory);
  const isPolyData = pieces.every(({ kind }) => kind === "polydata");
  const joined = isPolyData ? appendPolyData(alike as PolyData[], memory) : appendDatasets(alike, memory);
  const starts = [0];
  for (const piece of pieces) starts.push(starts[starts.length - 1] + pointCount(piece));
  const merged = commonPoints(joined, starts, memory, scale);
  return { pieces, mesh: withMergedPoints(joined, merged, memory), merged, starts };
}

/** The piece of each cell. Polydata has the vertices of all pieces first, and so on. */
function pieceNumbers({ pieces, mesh }: Fusion, memory: Memory): Int32Array {
  const numbers = memory.empty(Int32Array, cellCount(mesh));
  const stretches =
    mesh.kind === "polydata"
      ? POLY_PARTS.map((part) => pieces.map((piece) => lengthOf((piece as PolyData)[part])))
      : [pieces.map(cellCount)];
  let start = 0;
  for (const counts of stretches) {
    for (const [piece, count] of counts.entries()) {
      numbers.fill(piece, start, start + count);
      start += count;
    }
  }
  return numbers;
}

/** The fused mesh with what `dealCells` needs to find on a result. */
export function taggedMesh(fusion: Fusion, memory: Memory): Mesh {
  return withCellData(fusion.mesh, dataArray(PIECE_ARRAY, pieceNumbers(fusion, memory), 1, ["pedigreeIds"]));
}

/** The places that have each of `count` keys, in rising order. */
function placesByKey(length: number, count: number, keyAt: (place: number) => number): Int32Array[] {
  const ends = new Int32Array(count + 1);
  for (let place = 0; place < length; place++) ends[keyAt(place) + 1]++;
  for (let key = 0; key < count; key++) ends[key + 1] += ends[key];
  const places = new Int32Array(length);
  for (let place = 0; place < length; place++) places[ends[keyAt(place)]++] = place;
  return Array.from({ length: count }, (_, key) => places.subarray(key > 0 ? ends[key - 1] : 0, ends[key]));
}

const untagged = (arrays: readonly DataArray[]): DataArray[] =>
  arrays.filter(({ name }) => name !== PIECE_ARRAY);

/**
 * The pieces with the arrays of a result that has the points and cells of `given`: the tagged mesh, perhaps with ghost
 * cells. Of an array that the filter only passed on, a piece keeps its own.
 */
export function dealArrays(fusion: Fusion, result: Dataset, given: Dataset, memory: Memory): Dataset[] {
  const { pieces, merged, starts } = fusion;
  const numbers = floats(findArray(given.cellData, PIECE_ARRAY) as DataArray, memory);
  const marks = ghostsOf(given, "CELLS", memory);
  const keyAt = (cell: number): number => (marks && marks[cell] & DUPLICATE ? pieces.length : numbers[cell]);
  const cellIds = placesByKey(numbers.length, pieces.length + 1, keyAt);
  // Joining may have given the arrays that shape cells other names.
  const deal = (key: "pointData" | "cellData", piece: Dataset, ids: Int32Array): DataArray[] =>
    withoutShapeArrays(untagged(result[key]))
      .flatMap((array) => {
        const isPassedOn = findArray(given[key], array.name)?.buffers === array.buffers;
        if (!isPassedOn) return pickTuples(array, ids, memory);
        const own = findArray(piece[key], array.name);
        return own ? { ...own, roles: array.roles } : [];
      })
      .concat(piece[key].filter(givesShape));
  return pieces.map((piece, at) => ({
    ...piece,
    pointData: deal("pointData", piece, merged.newIds.subarray(starts[at], starts[at + 1])),
    cellData: deal("cellData", piece, cellIds[at]),
  }));
}

/** Adds to `parts` the cells of the `count` pieces from `first` on. The rounds before the last use the heap. */
function part(mesh: Mesh, first: number, count: number, memory: Memory, parts: Mesh[]): void {
  const numbers = floats(findArray(mesh.cellData, PIECE_ARRAY) as DataArray, heap);
  const width = Math.ceil(count / PARTS_AT_ONCE);
  const keyAt = (cell: number): number => Math.floor((numbers[cell] - first) / width);
  for (const [at, cells] of placesByKey(numbers.length, Math.ceil(count / width), keyAt).entries()) {
    if (width === 1) parts.push(cellsOf(mesh, cells, memory));
    else
      part(
        cellsOf(mesh, cells, heap),
        first + at * width,
        Math.min(width, count - at * width),
        memory,
        parts,
      );
  }
}

/** Gives each piece the cells of a result that came from it. The first gets whatever came from none. */
export function dealCells({ pieces }: Fusion, result: Mesh, memory: Memory): Mesh[] {
  const parts: Mesh[] = [];
  if (findArray(result.cellData, PIECE_ARRAY)) {
    part(result, 0, pieces.length, memory, parts);
    const bare = unusedPoints(result, memory);
    if (bare.length > 0) parts[0] = joinMeshes([parts[0], barePoints(result, bare, memory)], memory);
  }
  const empty = result.kind === "polydata" ? EMPTY_POLYDATA : EMPTY_UNSTRUCTURED;
  return pieces.map(({ fieldData }, at) => {
    const mesh = parts[at] ?? (at === 0 ? result : empty);
    const arrays = { pointData: untagged(mesh.pointData), cellData: untagged(mesh.cellData) };
    return { ...mesh, ...arrays, fieldData };
  });
}
