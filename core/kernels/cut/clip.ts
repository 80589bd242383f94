// Keeps the part of a dataset on one side of a level, with whole cells where it can.
import type { DataArray, Floats } from "../../data/array.ts";
import { CELL_SIZES, HEXAGONAL_PRISM, PENTAGONAL_PRISM, POLYHEDRON } from "../../data/cell-types.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { interpolateEdges, interpolateStencils, pickArrays, placeTuples } from "../arrays/transfer.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { acceptBits, cellsByPointBits, unitePointBits } from "../cells/point-bits.ts";
import { extractCells, maskedCells } from "../meshes/extract-cells.ts";
import { facesOf } from "./cases.ts";
import { ClippedMesh } from "./clipped-mesh.ts";
import { DROPPED, KEPT, ON, type Remainder, remainderOf } from "./pieces.ts";
import { edgePositions } from "./positions.ts";

export interface HalfSpace {
  /** A value for each point. */
  readonly values: Floats;
  readonly level: number;
  readonly keepsAbove: boolean;
  /** Keeps a cell that lies wholly on the level. By default that goes with the side above. */
  readonly keepsLevel?: boolean;
  /** Values this close to the level are on it. */
  readonly tolerance?: number;
  /** Has a zero for each cell that is dropped whichever side it is on. */
  readonly among?: Uint8Array;
}

/** The side of a point whose value is `NaN`. Its cells are dropped. */
const UNKNOWN = 8;
/** So many crossed cells tell how much room all of them will need. */
const SAMPLE = 200;

function sidesOf({ values, level, keepsAbove, tolerance = 0 }: HalfSpace, memory: Memory): Uint8Array {
  const sides = memory.empty(Uint8Array, values.length);
  const above = keepsAbove ? KEPT : DROPPED;
  const below = keepsAbove ? DROPPED : KEPT;
  for (let point = 0; point < values.length; point++) {
    const excess = values[point] - level;
    sides[point] =
      excess > tolerance ? above : excess < -tolerance ? below : Number.isNaN(excess) ? UNKNOWN : ON;
  }
  return sides;
}

/** Remainders by the cell's type, the kept side, the choice of polyhedra, and each corner's side in base 3. */
const remainders = new Map<number, Remainder>();

function remainderFor(
  cursor: CellCursor,
  sides: Uint8Array,
  keepsAbove: boolean,
  polyhedra: boolean,
): Remainder {
  let key = 0;
  for (let corner = 0; corner < cursor.size; corner++) key = 3 * key + (sides[cursor.point(corner)] & ~ON);
  key = ((key * 32 + cursor.type) * 2 + Number(keepsAbove)) * 2 + Number(polyhedra);
  const tabled = CELL_SIZES[cursor.type] > 0 && cursor.size <= 8;
  const known = tabled && remainders.get(key);
  if (known) return known;
  const remainder = derivedRemainder(cursor, sides, keepsAbove, polyhedra);
  if (tabled) remainders.set(key, remainder);
  return remainder;
}

function derivedRemainder(
  cursor: CellCursor,
  sides: Uint8Array,
  keepsAbove: boolean,
  polyhedra: boolean,
): Remainder {
  return remainderOf({
    faces: facesOf(cursor),
    dimension: LINEAR_DIMENSIONS[cursor.type],
    sides: Array.from({ length: cursor.size }, (_, corner) => sides[cursor.point(corner)]),
    keepsAbove,
    polyhedra,
  });
}

/** The cells that are kept whole, and those that the level passes through. */
function sortCells(grid: Dataset, sides: Uint8Array, half: HalfSpace, memory: Memory): Int32Array[] {
  const { keepsLevel = half.keepsAbove, among } = half;
  const copy = (bytes: Uint8Array): Uint8Array => {
    const twin = memory.empty(Uint8Array, bytes.length);
    twin.set(bytes);
    return twin;
  };
  const unions = unitePointBits(grid, copy(sides), memory);
  if (among) for (let cell = 0; cell < unions.length; cell++) unions[cell] *= among[cell];
  const whole = acceptBits(copy(unions), (met) => (met & ~ON) === KEPT || (met === ON && keepsLevel));
  const crossed = acceptBits(unions, (met) => (met & ~ON) === (KEPT | DROPPED));
  return [whole, crossed].map((mask) => {
    const cells = maskedCells(grid, mask, memory);
    memory.release(mask);
    return cells;
  });
}

/** A generous guess at the sum of `measure` over some cells, from a sample of them. */
function expected(cells: Int32Array, measure: (cell: number) => number): number {
  const stride = Math.ceil(cells.length / SAMPLE);
  let sum = 0;
  for (let at = 0; at < cells.length; at += stride) sum += measure(cells[at]);
  return Math.ceil(1.1 * stride * sum);
}

function collectCells(grid: Dataset, half: HalfSpace, memory: Memory): ClippedMesh {
  const { keepsAbove } = half;
  const sides = sidesOf(half, memory);
  const [whole, crossed] = sortCells(grid, sides, half, memory);
  const polyhedra =
    grid.kind === "unstructured" &&
    [POLYHEDRON, PENTAGONAL_PRISM, HEXAGONAL_PRISM].some((type) => grid.types.includes(type));
  const cursor = new CellCursor(grid);
  const remainder = (cell: number): Remainder =>
    remainderFor(cursor.moveTo(cell), sides, keepsAbove, polyhedra);
  const room = {
    cells: whole.length + expected(crossed, (cell) => remainder(cell).pieces.length),
    corners:
      expected(whole, (cell) => cursor.moveTo(cell).size) +
      expected(crossed, (cell) => remainder(cell).pieces.flatMap(({ nodes }) => nodes).length),
    points:
      Math.ceil((sides.length * (whole.length + crossed.length)) / (cursor.count + 1)) + 3 * crossed.length,
    edges: crossed.length,
  };
  const mesh = new ClippedMesh(cursor, sides.length, room, memory);
  mesh.addWholes(whole);
  for (const cell of crossed)
    mesh.addRemainder(cell, remainderFor(cursor.moveTo(cell), sides, keepsAbove, polyhedra));
  mesh.close();
  for (const scratch of [sides, whole, crossed]) memory.release(scratch);
  return mesh;
}

function locate({ values, level }: HalfSpace, ends: Int32Array, memory: Memory): Float64Array {
  const along = memory.zeros(Float64Array, ends.length / 2);
  for (let point = 0; point < along.length; point++) {
    if (ends[2 * point] === ends[2 * point + 1]) continue;
    const start = values[ends[2 * point]];
    // From an infinite value, the level is only reached at the other end.
    along[point] = Number.isFinite(start) ? (level - start) / (values[ends[2 * point + 1]] - start) : 1;
  }
  return along;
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

/** Gives the cells their points and arrays. `done` hears of each array of the grid that is no longer needed. */
function fill(
  grid: Dataset,
  mesh: ClippedMesh,
  half: HalfSpace,
  done: (array: DataArray) => void,
  memory: Memory,
): UnstructuredGrid {
  const ends = mesh.ends.finish();
  const edges = { ends, along: locate(half, ends, memory) };
  const { offsets, connectivity: ids, sources: centroids } = mesh.centroids.finish();
  const withCentroids = (array: DataArray): DataArray => {
    placeTuples(interpolateStencils(array, { offsets, ids }, memory), centroids, array.buffers[0], memory);
    return array;
  };
  const { sources, ...cells } = mesh.cells.finish();
  const faces = mesh.polyhedronFaces();
  const points = withCentroids(edgePositions(grid, edges, memory));
  if ("points" in grid) done(grid.points);
  const pointData = grid.pointData.map((array) => {
    const values = withCentroids(interpolateEdges(array, edges, memory));
    done(array);
    return values;
  });
  for (const scratch of [ends, edges.along, ids, offsets, centroids]) memory.release(scratch);
  const cellData = pickArrays(grid.cellData, sources, memory);
  memory.release(sources);
  grid.cellData.forEach(done);
  const types = mesh.cells.types();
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
