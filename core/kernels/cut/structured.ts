// Cuts a structured grid of any dimension. Crossed edges and cells are found 31 at a time from one bit per point,
// so the work follows the size of the surface. Like flying edges (Schroeder, Maynard and Geveci, 2015), it visits
// each edge once and so needs no search to merge points; their ids are kept for two layers only.
import { pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { alignedFaces } from "../cells/prisms.ts";
import { IntList } from "../ids/int-list.ts";
import { type CutTopology, NO_CUT } from "./cut.ts";
import { simplicesOf } from "./loops.ts";
import { emptySigns, type Signs, wordAt } from "./signs.ts";

/** A word's 32 points span 31 cells. */
const CELLS_PER_WORD = 31;
/** The most edges of one case: five triangles. */
const CASE_WIDTH = 16;
/** Corner `c` of a voxel lies `c & 1` along x, `c & 2` along y and `c & 4` along z. An edge is 8 * axis + its first corner. */
const EDGE_CODES = 24;
/** The ids that a point keeps: one for each axis, in two layers that take turns. */
const SLOTS = 6;
/** A prime, so that the words of a sample do not line up in the grid. */
const SAMPLING = 37;
/** In a mirrored grid, the second and third corners of each triangle change places. */
const MIRROR_SHIFTS = [0, 1, -1];

/** For each case: its number of edges, then their codes. By dimension, and then again for mirrored grids. */
const tables: Uint8Array[] = [];

function caseTable(dimension: number, mirrored: boolean): Uint8Array {
  const key = 2 * dimension + Number(mirrored);
  if (tables[key]) return tables[key];
  const faces = alignedFaces(dimension);
  const cases = 1 << (1 << dimension);
  const table = new Uint8Array(CASE_WIDTH * cases);
  for (let above = 0; above < cases; above++) {
    const edges = simplicesOf(faces, dimension, (corner) => ((above >> corner) & 1) === 1);
    table[above * CASE_WIDTH] = edges.length;
    for (const [edge, [a, b]] of edges.entries()) {
      const axis = (a ^ b) >> 1;
      const firstCorner = a & b;
      const slot = mirrored ? edge + MIRROR_SHIFTS[edge % 3] : edge;
      table[above * CASE_WIDTH + 1 + slot] = 8 * axis + firstCorner;
    }
  }
  tables[key] = table;
  return table;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** The case table with, in place of each edge, where its id is: from the slots of the cell's first point in its last row. */
function slotTable(cases: Uint8Array, sizes: readonly number[], turn: number, memory: Memory): Int32Array {
  const slots = Array.from({ length: EDGE_CODES }, (_, code) => {
    const axis = code >> 3;
    const upper = code | (1 << axis);
    const rowsBack = sizes.length > 1 && !(upper & 2) ? 1 : 0;
    const layersBack = sizes.length > 2 && !(upper & 4) ? 1 : 0;
    return SLOTS * ((upper & 1) - rowsBack * sizes[0]) + 3 * (turn ^ layersBack) + axis;
  });
  const table = memory.empty(Int32Array, cases.length);
  for (let at = 0; at < cases.length; at++) table[at] = at % CASE_WIDTH ? slots[cases[at]] : cases[at];
  return table;
}

/** A generous guess at the number of crossed edges, from a sample. Lists of that size rarely have to grow. */
function expectedEdges(signs: Signs, sizes: readonly number[]): number {
  let crossed = 0;
  let stride = 1;
  for (const size of sizes) {
    for (let point = 0; point + stride < 32 * (signs.length - 2); point += 32 * SAMPLING) {
      for (let left = wordAt(signs, point) ^ wordAt(signs, point + stride); left !== 0; left &= left - 1)
        crossed++;
    }
    stride *= size;
  }
  return (SAMPLING + 4) * crossed + 1024;
}

/** Visits the rows of points in order. Each row closes the edges and the cells that lie behind it. */
class Sweep {
  /** See `IntList.specimen`. */
  static readonly specimen: Sweep = new Sweep([2], emptySigns(2, heap), false, heap);

  readonly ends: IntList;
  readonly connectivity: IntList;
  readonly sources: IntList;
  readonly #signs: Signs;
  readonly #dimension: number;
  /** The points along the first two axes that the grid has. */
  readonly #nx: number;
  readonly #ny: number;
  /** The id of the point on each crossed edge, kept at the edge's upper end. */
  readonly #ids: Int32Array;
  /** For even and for odd layers. */
  readonly #tables: Int32Array[];

  constructor(sizes: readonly number[], signs: Signs, mirrored: boolean, memory: Memory) {
    this.#nx = sizes[0];
    this.#ny = sizes[1] ?? 1;
    this.#dimension = sizes.length;
    this.#signs = signs;
    this.#ids = memory.empty(Int32Array, SLOTS * this.#nx * this.#ny);
    const cases = caseTable(sizes.length, mirrored && sizes.length === 3);
    this.#tables = [0, 1].map((turn) => slotTable(cases, sizes, turn, memory));
    // A closed surface has two triangles for each point.
    const edges = expectedEdges(signs, sizes);
    this.ends = new IntList(memory, 2 * edges);
    this.connectivity = new IntList(memory, (sizes.length === 3 ? 6 : 2) * edges);
    this.sources = new IntList(memory, 2 * edges);
  }

  closeLayer(k: number): void {
    for (let j = 0; j < this.#ny; j++) this.#closeRow(j, k);
  }

  #closeRow(j: number, k: number): void {
    const nx = this.#nx;
    const signs = this.#signs;
    const dimension = this.#dimension;
    const row = nx * (j + k * this.#ny);
    // On a lower side of the grid, a row stands in for the one before it, so that no edge between them is crossed.
    const dy = j > 0 ? nx : 0;
    const dz = k > 0 ? nx * this.#ny : 0;
    const hasCells = (j > 0 || dimension < 2) && (k > 0 || dimension < 3);
    const firstCell = (nx - 1) * (Math.max(j - 1, 0) + Math.max(k - 1, 0) * (this.#ny - 1));
    for (let start = 0; start < nx - 1; start += CELLS_PER_WORD) {
      const point = row + start;
      const a = wordAt(signs, point - dy - dz);
      const b = wordAt(signs, point - dz);
      const c = wordAt(signs, point - dy);
      const d = wordAt(signs, point);
      const any = a | b | c | d;
      const all = a & b & c & d;
      if (any === 0 || all === -1) continue;
      const cells = ~(-1 << Math.min(CELLS_PER_WORD, nx - 1 - start));
      const crossed = (any | (any >>> 1)) & ~(all & (all >>> 1)) & cells;
      // A word's first point was the last of the word before.
      const points = (cells << 1) | (start === 0 ? 1 : 0);
      const slot = SLOTS * (j * nx + start);
      const own = slot + 3 * (k & 1);
      this.ends.reserve(2 * 3 * 32);
      this.#numberEdges((d ^ (d << 1)) & (cells << 1), point, 1, own);
      this.#numberEdges((d ^ c) & points, point, dy, own + 1);
      this.#numberEdges((d ^ b) & points, point, dz, own + 2);
      if (hasCells) this.#joinEdges(crossed, a, b, c, d, firstCell + start, slot, this.#tables[k & 1]);
    }
  }

  /** Gives a point to each of up to 32 parallel edges, which end at the points from `first` on. */
  #numberEdges(crossed: number, first: number, stride: number, slot: number): void {
    const ids = this.#ids;
    const ends = this.ends.values;
    let length = this.ends.length;
    for (let left = crossed; left !== 0; left &= left - 1) {
      const bit = lowestBit(left);
      ids[slot + SLOTS * bit] = length >> 1;
      ends[length++] = first + bit - stride;
      ends[length++] = first + bit;
    }
    this.ends.length = length;
  }

  /** Joins those points in each of up to 31 cells, whose four rows of corners have the signs `a` to `d`. */
  #joinEdges(
    crossed: number,
    a: number,
    b: number,
    c: number,
    d: number,
    firstCell: number,
    firstSlot: number,
    table: Int32Array,
  ): void {
    const ids = this.#ids;
    const dimension = this.#dimension;
    const cornerBits = (1 << (1 << dimension)) - 1;
    const connectivity = this.connectivity.reserve(CASE_WIDTH * CELLS_PER_WORD);
    const sources = this.sources.reserve(CASE_WIDTH * CELLS_PER_WORD);
    let length = this.connectivity.length;
    let count = this.sources.length;
    for (let left = crossed; left !== 0; left &= left - 1) {
      const bit = lowestBit(left);
      const above =
        ((a >>> bit) & 3) | (((b >>> bit) & 3) << 2) | (((c >>> bit) & 3) << 4) | (((d >>> bit) & 3) << 6);
      const entry = (above & cornerBits) * CASE_WIDTH;
      const slot = firstSlot + SLOTS * bit;
      // Three ids are written in any dimension. Those that a segment or a vertex lacks are written over.
      for (let edge = entry + 1, last = entry + table[entry]; edge <= last; edge += dimension) {
        connectivity[length] = ids[slot + table[edge]];
        connectivity[length + 1] = ids[slot + table[edge + 1]];
        connectivity[length + 2] = ids[slot + table[edge + 2]];
        length += dimension;
        sources[count++] = firstCell + bit;
      }
    }
    this.connectivity.length = length;
    this.sources.length = count;
  }
}

export function cutStructured(
  grid: StructuredGrid,
  signs: Signs,
  mirrored: boolean,
  memory: Memory,
): CutTopology {
  const sizes = pointDimensions(grid.extent).filter((points) => points !== 1);
  if (sizes.length === 0 || sizes.includes(0)) return NO_CUT;
  const sweep = new Sweep(sizes, signs, mirrored, memory);
  for (let k = 0; k < (sizes[2] ?? 1); k++) sweep.closeLayer(k);
  const found = { connectivity: sweep.connectivity.finish(), sources: sweep.sources.finish() };
  return { ends: sweep.ends.finish(), simplices: NO_CUT.simplices.with(sizes.length - 1, found) };
}
