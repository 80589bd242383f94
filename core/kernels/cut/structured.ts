// Cuts a structured grid of any dimension. Crossed edges and cells are found 31 at a time from one bit per point,
// so the work follows the size of the surface. Like flying edges (Schroeder, Maynard and Geveci, 2015), it visits
// each edge once and so needs no search to merge points; their ids are kept for two layers only.
import { pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import { image } from "../../data/grids.ts";
import type { Memory } from "../../data/memory.ts";
import { CellCursor } from "../cell-cursor.ts";
import { IntList } from "../int-list.ts";
import { caseOf } from "./cases.ts";
import { type CutTopology, NO_CUT } from "./cut.ts";
import { type Signs, wordAt } from "./signs.ts";

/** A word's 32 points span 31 cells. */
const CELLS_PER_WORD = 31;
/** The most edges of one case: five triangles. */
const CASE_WIDTH = 16;
/** Corner `c` of a voxel lies `c & 1` along x, `c & 2` along y and `c & 4` along z. An edge is 8 * axis + its first corner. */
const EDGE_CODES = 24;

/** For each case: its number of edges, then their codes. By dimension, and then again for mirrored grids. */
const tables: Uint8Array[] = [];

function caseTable(dimension: number, mirrored: boolean): Uint8Array {
  const key = 2 * dimension + Number(mirrored);
  if (tables[key]) return tables[key];
  const cell = new CellCursor(image({ dimensions: Array(dimension).fill(2) }));
  const table = new Uint8Array(CASE_WIDTH << cell.size);
  for (let above = 0; above < 1 << cell.size; above++) {
    const corners = caseOf(cell, above);
    const count = corners.length / 2;
    table[above * CASE_WIDTH] = count;
    for (let edge = 0; edge < count; edge++) {
      const [a, b] = corners.subarray(2 * edge);
      const slot = mirrored ? edge + [0, 1, -1][edge % 3] : edge;
      table[above * CASE_WIDTH + 1 + slot] = 8 * ((a ^ b) >> 1) + (a & b);
    }
  }
  tables[key] = table;
  return table;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

class Sweep {
  readonly ends: IntList;
  readonly connectivity: IntList;
  readonly sources: IntList;
  readonly #signs: Signs;
  readonly #table: Uint8Array;
  readonly #dimension: number;
  /** The points along the axes that the grid has, those first. */
  readonly #nx: number;
  readonly #ny: number;
  readonly #nz: number;
  /** The id of the point on each crossed edge: three for each grid point, in two layers that take turns. */
  readonly #ids: Int32Array;
  readonly #slots = new Int32Array(EDGE_CODES);

  constructor(sizes: readonly number[], signs: Signs, mirrored: boolean, memory: Memory) {
    [this.#nx, this.#ny = 1, this.#nz = 1] = sizes;
    this.#dimension = sizes.length;
    this.#signs = signs;
    this.#table = caseTable(sizes.length, mirrored && sizes.length === 3);
    this.#ids = memory.empty(Int32Array, 3 * this.#nx * this.#ny * Math.min(2, this.#nz));
    this.ends = new IntList(memory);
    this.connectivity = new IntList(memory);
    this.sources = new IntList(memory);
  }

  run(): void {
    const layer = this.#nx * this.#ny;
    for (let j = 0; j < this.#ny; j++) this.#numberEdges(j, 0);
    for (let k = 0; k < Math.max(1, this.#nz - 1); k++) {
      for (let j = 0; j < this.#ny && this.#nz > 1; j++) this.#numberEdges(j, k + 1);
      for (let code = 0; code < EDGE_CODES; code++) {
        const point = (code & 1) + ((code >> 1) & 1) * this.#nx + (((code >> 2) + k) & 1) * layer;
        this.#slots[code] = 3 * point + (code >> 3);
      }
      for (let j = 0; j < Math.max(1, this.#ny - 1); j++) this.#joinEdges(j, k);
    }
  }

  /** Gives a point to each crossed edge that starts in one row. */
  #numberEdges(j: number, k: number): void {
    const nx = this.#nx;
    const layer = nx * this.#ny;
    const signs = this.#signs;
    const ids = this.#ids;
    const row = j * nx + k * layer;
    const rowSlot = 3 * (j * nx + (k & 1) * layer);
    const ends = this.ends.reserve(6 * nx);
    let length = this.ends.length;
    for (let axis = 0; axis < 3; axis++) {
      if (axis === 1 ? j + 1 === this.#ny : axis === 2 && k + 1 === this.#nz) continue;
      const stride = axis === 0 ? 1 : axis === 1 ? nx : layer;
      const edges = axis === 0 ? nx - 1 : nx;
      for (let start = 0; start < edges; start += 32) {
        let crossed = wordAt(signs, row + start) ^ wordAt(signs, row + start + stride);
        if (edges - start < 32) crossed &= ~(-1 << (edges - start));
        for (; crossed !== 0; crossed &= crossed - 1) {
          const i = start + lowestBit(crossed);
          ids[rowSlot + 3 * i + axis] = length >> 1;
          ends[length++] = row + i;
          ends[length++] = row + i + stride;
        }
      }
    }
    this.ends.length = length;
  }

  /** Joins those points in each crossed cell of one row. */
  #joinEdges(j: number, k: number): void {
    const nx = this.#nx;
    const signs = this.#signs;
    const ids = this.#ids;
    const slots = this.#slots;
    const table = this.#table;
    const dimension = this.#dimension;
    const dy = dimension > 1 ? nx : 0;
    const dz = dimension > 2 ? nx * this.#ny : 0;
    const cornerBits = (1 << (1 << dimension)) - 1;
    const row = j * dy + k * dz;
    const firstCell = (nx - 1) * (j + k * (this.#ny - 1));
    const connectivity = this.connectivity.reserve(CASE_WIDTH * nx);
    const sources = this.sources.reserve(CASE_WIDTH * nx);
    let length = this.connectivity.length;
    let count = this.sources.length;
    for (let start = 0; start < nx - 1; start += CELLS_PER_WORD) {
      const a = wordAt(signs, row + start);
      const b = wordAt(signs, row + start + dy);
      const c = wordAt(signs, row + start + dz);
      const d = wordAt(signs, row + start + dy + dz);
      const any = a | b | c | d;
      const all = a & b & c & d;
      let crossed =
        (any | (any >>> 1)) & ~(all & (all >>> 1)) & ~(-1 << Math.min(CELLS_PER_WORD, nx - 1 - start));
      for (; crossed !== 0; crossed &= crossed - 1) {
        const bit = lowestBit(crossed);
        const above =
          ((a >>> bit) & 3) | (((b >>> bit) & 3) << 2) | (((c >>> bit) & 3) << 4) | (((d >>> bit) & 3) << 6);
        const entry = (above & cornerBits) * CASE_WIDTH;
        const edges = table[entry];
        const slot = 3 * (j * nx + start + bit);
        for (let edge = 1; edge <= edges; edge++)
          connectivity[length++] = ids[slot + slots[table[entry + edge]]];
        for (let edge = 0; edge < edges; edge += dimension) sources[count++] = firstCell + start + bit;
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
  sweep.run();
  const found = { connectivity: sweep.connectivity.finish(), sources: sweep.sources.finish() };
  return { ends: sweep.ends.finish(), simplices: NO_CUT.simplices.with(sizes.length - 1, found) };
}
