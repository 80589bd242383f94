// Cuts cells one by one, and merges the points that they put on a common edge by the edge's two ends.

import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import {
  type CellArray,
  type CurvilinearGrid,
  POLY_PARTS,
  type PolyData,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cells/cell-shapes.ts";
import { IRREGULAR, MIRRORED } from "../cells/form.kernel.ts";
import { formAt } from "../cells/form.ts";
import { IntList } from "../ids/int-list.ts";
import { PairIds } from "../ids/pair-ids.ts";
import { caseOf } from "./cases.ts";
import type { CutTopology } from "./cut.ts";
import { cutIrregular } from "./irregular.ts";
import { type Along, type Level, type Signs, signAt } from "./signs.ts";

type Mesh = PolyData | UnstructuredGrid;

/** A cell of up to this many corners remembers the points on its edges. */
const KNOWN_CORNERS = 16;

function findCrossed(
  { offsets, connectivity }: CellArray,
  signs: Signs,
  firstCell: number,
  crossed: IntList,
): void {
  for (let cell = 1, at = 0; cell < offsets.length; cell++) {
    const end = offsets[cell];
    const size = end - at;
    let above = 0;
    for (; at + 4 <= end; at += 4) {
      above += signAt(signs, connectivity[at]) + signAt(signs, connectivity[at + 1]);
      above += signAt(signs, connectivity[at + 2]) + signAt(signs, connectivity[at + 3]);
    }
    for (; at < end; at++) above += signAt(signs, connectivity[at]);
    if (above !== 0 && above !== size) crossed.push(firstCell + cell - 1);
  }
}

/** A closure in `Cutter.cut` itself would cost every cell an allocation. */
function irregularEdges(cursor: CellCursor, points: Floats, { signs, along }: Level): Int32Array {
  const isAbove = (corner: number): boolean => signAt(signs, cursor.point(corner)) === 1;
  return new Int32Array(cutIrregular(cursor, points, isAbove, along as Along).flat());
}

/** The corners of a crossed cell's edges, two by two. */
function crossedEdges(cursor: CellCursor, signs: Signs): Int32Array {
  const { ids, start, size } = cursor;
  let above = 0;
  for (let corner = 0; corner < size; corner++) above |= signAt(signs, ids[start + corner]) << corner;
  return caseOf(cursor, above);
}

/** Collects the simplices in crossed cells. */
class Cutter {
  /** See `IntList.specimen`. */
  static readonly specimen: Cutter = new Cutter(EMPTY_UNSTRUCTURED, {} as Level, 0, heap);

  readonly edges: PairIds;
  /** By their number of points, less one. */
  readonly lists: { connectivity: IntList; sources: IntList }[];
  readonly #cursor: CellCursor;
  readonly #points: Floats;
  readonly #level: Level;
  /** The point on each edge of the cell at hand, so that only the first of its triangles has to search for it. */
  readonly #known = new Int32Array(2 * KNOWN_CORNERS ** 2).fill(-1);

  constructor(mesh: Mesh | CurvilinearGrid, level: Level, cells: number, memory: Memory) {
    this.edges = new PairIds(memory, cells + (cells >> 3) + 8);
    this.lists = [1, 2, 3].map(() => ({ connectivity: new IntList(memory), sources: new IntList(memory) }));
    this.#cursor = new CellCursor(mesh);
    this.#points = floats(mesh.points, memory);
    this.#level = level;
  }

  cut(cell: number): void {
    const cursor = this.#cursor.moveTo(cell);
    const { ids, start, size, type } = cursor;
    const dimension = LINEAR_DIMENSIONS[type];
    if (dimension < 1) return;
    const known = this.#known;
    const form = formAt(cursor, this.#points);
    const corners =
      form === IRREGULAR
        ? irregularEdges(cursor, this.#points, this.#level)
        : crossedEdges(cursor, this.#level.signs);
    const { connectivity, sources } = this.lists[dimension - 1];
    const first = connectivity.length;
    const target = connectivity.reserve(corners.length >> 1);
    for (let edge = 0; edge < corners.length; edge += 2) {
      // A slot holds the cell that it was last filled for, and then the point.
      const slot = size > KNOWN_CORNERS ? 0 : 2 * (KNOWN_CORNERS * corners[edge] + corners[edge + 1]);
      if (known[slot] !== cell || size > KNOWN_CORNERS) {
        known[slot] = cell;
        known[slot + 1] = this.edges.idOf(ids[start + corners[edge]], ids[start + corners[edge + 1]]);
      }
      target[connectivity.length++] = known[slot + 1];
    }
    for (let simplex = first; simplex < connectivity.length; simplex += dimension) {
      sources.push(cell);
      if (form !== MIRRORED) continue;
      const second = target[simplex + 1];
      target[simplex + 1] = target[simplex + 2];
      target[simplex + 2] = second;
    }
  }
}

/** The cells must be those that `linearCells` gives. */
export function cutUnstructured(mesh: Mesh, level: Level, memory: Memory): CutTopology {
  const crossed = new IntList(memory);
  let firstCell = 0;
  for (const cells of mesh.kind === "polydata" ? POLY_PARTS.map((part) => mesh[part]) : [mesh.cells]) {
    findCrossed(cells, level.signs, firstCell, crossed);
    firstCell += lengthOf(cells);
  }
  return cutListed(mesh, crossed.finish(), level, memory);
}

/** `crossed` must be all the cells that the level passes through. */
export function cutListed(
  mesh: Mesh | CurvilinearGrid,
  crossed: Int32Array,
  level: Level,
  memory: Memory,
): CutTopology {
  const cutter = new Cutter(mesh, level, crossed.length, memory);
  crossed.forEach(cutter.cut, cutter);
  const simplices = cutter.lists.map(({ connectivity, sources }) => ({
    connectivity: connectivity.finish(),
    sources: sources.finish(),
  }));
  return { ends: cutter.edges.pairs.finish(), simplices };
}
