// The lengths, areas and volumes of cells.
import type { Floats } from "../../data/array.ts";
import { HEXAHEDRON, QUAD, TETRA } from "../../data/cell-types.ts";
import { cellCount } from "../../data/counts.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf, pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { areaVector } from "../geometry/polygon.ts";
import { cross, dot, Frame } from "../math/frame.ts";
import { dimensionOf, Element } from "./element.ts";

export interface Measuring {
  /** Gets each cell's size. That of a vertex is 1. */
  readonly sizes?: Float64Array;
  /** Each point's share of the sizes of its cells is added to this. */
  readonly shares?: Float64Array;
  /** If given, cells of another dimension have no size. */
  readonly dimension?: number;
  /** If given, ghost and blanked cells have no size. */
  readonly ghosts?: Uint8Array;
}

/** The greatest dimension of any cell; -1 if there is none. */
export function greatestDimension(data: Dataset): number {
  const cursor = new CellCursor(data);
  const count = "extent" in data ? Math.min(1, cursor.count) : cursor.count;
  let greatest = -1;
  for (let cell = count - 1; cell >= 0 && greatest < 3; cell--)
    greatest = Math.max(greatest, dimensionOf(cursor.moveTo(cell).type));
  return greatest;
}

/** Measures the cells from `start` for as long as they are tetrahedra, and returns where they end. */
function measureTetrahedra(grid: UnstructuredGrid, xyz: Floats, start: number, measuring: Measuring): number {
  const { sizes, shares, ghosts } = measuring;
  const { types } = grid;
  const ids = grid.cells.connectivity;
  let cell = start;
  for (let at = grid.cells.offsets[start]; cell < types.length && types[cell] === TETRA; cell++, at += 4) {
    if (ghosts !== undefined && ghosts[cell] & UNOWNED_CELL) continue;
    const a = ids[at];
    const b = ids[at + 1];
    const c = ids[at + 2];
    const d = ids[at + 3];
    const x = xyz[3 * a];
    const y = xyz[3 * a + 1];
    const z = xyz[3 * a + 2];
    const ux = xyz[3 * b] - x;
    const uy = xyz[3 * b + 1] - y;
    const uz = xyz[3 * b + 2] - z;
    const vx = xyz[3 * c] - x;
    const vy = xyz[3 * c + 1] - y;
    const vz = xyz[3 * c + 2] - z;
    const box =
      (uy * vz - uz * vy) * (xyz[3 * d] - x) +
      (uz * vx - ux * vz) * (xyz[3 * d + 1] - y) +
      (ux * vy - uy * vx) * (xyz[3 * d + 2] - z);
    const share = Math.abs(box) * (1 / 24);
    if (sizes !== undefined) sizes[cell] = 4 * share;
    if (shares === undefined) continue;
    shares[a] += share;
    shares[b] += share;
    shares[c] += share;
    shares[d] += share;
  }
  return cell;
}

const QUAD_CORNERS = Int32Array.of(0, 1, 2, 3);
const vectors = new Float64Array(30);

/** The area of the largest shadow of a quadrilateral, which is how ParaView's CellSize measures a warped one. */
function quadArea(xyz: Float64Array): number {
  areaVector(xyz, QUAD_CORNERS, 0, 4, vectors);
  return Math.sqrt(dot(vectors, 0, vectors, 0));
}

/** Exact, in three triple products: Grandy, "Efficient Computation of Volume of Hexahedral Cells" (1997). */
function hexahedronVolume(xyz: Float64Array): number {
  for (let axis = 0; axis < 3; axis++) {
    // The diagonals of the three faces at corner 0, and those of the three at corner 6.
    const to2 = xyz[6 + axis] - xyz[axis];
    const to5 = xyz[15 + axis] - xyz[axis];
    const to7 = xyz[21 + axis] - xyz[axis];
    const from1 = xyz[18 + axis] - xyz[3 + axis];
    const from3 = xyz[18 + axis] - xyz[9 + axis];
    const from4 = xyz[18 + axis] - xyz[12 + axis];
    vectors[axis] = from1 + to7;
    vectors[3 + axis] = from3;
    vectors[6 + axis] = to2;
    vectors[9 + axis] = to7;
    vectors[12 + axis] = from3 + to5;
    vectors[15 + axis] = from4;
    vectors[18 + axis] = from1;
    vectors[21 + axis] = to5;
    vectors[24 + axis] = from4 + to2;
  }
  let sum = 0;
  for (let at = 0; at < 27; at += 9) {
    cross(vectors, at, at + 3, vectors, 27);
    sum += dot(vectors, at + 6, vectors, 27);
  }
  return sum / 12;
}

function sizeAlone(element: Element): number {
  if (element.type === QUAD) return quadArea(element.xyz);
  return element.type === HEXAHEDRON ? hexahedronVolume(element.xyz) : element.integrate();
}

function measureCell(element: Element, cell: number, { sizes, shares, dimension, ghosts }: Measuring): void {
  if (ghosts && ghosts[cell] & UNOWNED_CELL) return;
  for (let part = 0; part === 0 || part < element.parts; part++) {
    element.moveTo(cell, part);
    if (element.size === 0 || element.dimension !== (dimension ?? element.dimension)) return;
    const size = shares ? element.integrate() : sizeAlone(element);
    if (sizes) sizes[cell] += Math.abs(size);
    const sign = size < 0 ? -1 : 1;
    for (let node = 0; shares && node < element.size; node++)
      shares[element.ids[node]] += sign * element.weights[node];
  }
}

/** Measures every cell, into arrays that start as zeros. */
export function measureCells(data: Dataset, measuring: Measuring, memory: Memory): void {
  const element = new Element(data, memory);
  const grid = data.kind === "unstructured" && (measuring.dimension ?? 3) === 3 ? data : undefined;
  const xyz = grid && pointsOf(grid, memory);
  for (let cell = 0; cell < element.cursor.count; ) {
    if (xyz && grid.types[cell] === TETRA) cell = measureTetrahedra(grid, xyz, cell, measuring);
    else measureCell(element, cell++, measuring);
  }
}

/** The widths of a lattice's cells along each axis, such that a cell's size is the product of its three. */
export function cellWidths({ axes, direction }: Lattice): Float64Array[] {
  const spanned = [0, 1, 2].filter((axis) => axes[axis].length > 1);
  const frame = new Frame().ofColumns(direction, spanned);
  return axes.map((ticks, axis) => {
    const scale = axis === 0 ? Math.abs(frame.measure) : 1;
    if (ticks.length === 1) return Float64Array.of(scale);
    return ticks.subarray(1).map((tick, at) => scale * Math.abs(tick - ticks[at]));
  });
}

/** Writes the sizes of one layer of a lattice's cells. */
export function layerSizes([xs, ys, zs]: readonly Float64Array[], layer: number, sizes: Float64Array): void {
  for (let j = 0, at = 0; j < ys.length; j++) {
    const area = ys[j] * zs[layer];
    for (let i = 0; i < xs.length; i++) sizes[at++] = xs[i] * area;
  }
}

/** Each cell's length, area or volume. None is negative, however the cell is numbered. */
export function cellSizes(data: Dataset, memory: Memory): Float64Array {
  if ("points" in data) {
    const sizes = memory.zeros(Float64Array, cellCount(data));
    measureCells(data, { sizes }, memory);
    return sizes;
  }
  const sizes = memory.empty(Float64Array, cellCount(data));
  const widths = cellWidths(latticeOf(data, memory));
  for (let layer = 0; layer < widths[2].length; layer++)
    layerSizes(widths, layer, sizes.subarray(layer * widths[0].length * widths[1].length));
  return sizes;
}
