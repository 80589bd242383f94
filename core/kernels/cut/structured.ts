// Prepares the tables and the lists for the sweep through a structured grid.
import { pointDimensions } from "../../data/counts.ts";
import type { StructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { alignedFaces } from "../cells/prisms.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { type CutTopology, NO_CUT } from "./cut.ts";
import { type CrossedEdge, simplicesOf } from "./loops.ts";
import type { Level } from "./signs.ts";
import { CASE_WIDTH, CASES, closeRows, SLOTS } from "./sweep.kernel.ts";

/** A prime, so that the rows of a sample do not line up in the grid. */
const SAMPLING = 37;
/** In a mirrored grid, the second and third corners of each triangle change places. */
const MIRROR_SHIFTS = [0, 1, -1];

/** The crossed edges of each case, by dimension. */
const cases: CrossedEdge[][][] = [];

/**
 * For even and then for odd layers, each case with where the ids of its edges are: from the slots of the cell's last
 * point. Corner `c` of a voxel lies `c & 1` along x, `c & 2` along y and `c & 4` along z. A pixel or a line has the first
 * corners, and the others repeat them.
 */
function slotTable(dimension: number, nx: number, mirrored: boolean): Int32Array {
  cases[dimension] ??= Array.from({ length: CASES }, (_, above) =>
    simplicesOf(alignedFaces(dimension), dimension, (corner) => ((above >> corner) & 1) === 1),
  );
  const table = new Int32Array(2 * CASES * CASE_WIDTH);
  for (let entry = 0; entry < 2 * CASES; entry++) {
    const edges = cases[dimension][entry % CASES];
    table[entry * CASE_WIDTH] = edges.length;
    for (let at = 0; at < edges.length; at++) {
      const [a, b] = edges[at];
      const back = ~(a | b) & ((1 << dimension) - 1);
      const turn = Number(entry >= CASES) ^ (back >> 2);
      table[entry * CASE_WIDTH + 1 + at + (mirrored ? MIRROR_SHIFTS[at % 3] : 0)] =
        3 * turn + ((a ^ b) >> 1) - SLOTS * ((back & 1) + (back & 2 ? nx : 0));
    }
  }
  return table;
}

/** The ends of the points' edges, the corners of the simplices, and the cell of each. */
export type SweptLists = readonly [ends: Int32Array, connectivity: Int32Array, sources: Int32Array];

export function sweptLists(points: number, corners: number, dimension: number, memory: Memory): SweptLists {
  const list = (length: number): Int32Array => memory.empty(Int32Array, length, true);
  return [list(2 * points), list(corners), list(Math.ceil(corners / dimension))];
}

/** Guesses the room generously from a sample of the rows, so that it rarely has to sweep again. */
export function sweep(
  { signs, before }: Level,
  sizes: readonly number[],
  table: Int32Array,
  memory: Memory,
): SweptLists {
  const [nx, ny = 1, nz = 1] = sizes;
  const dimension = sizes.length;
  const ids = memory.empty(Int32Array, 2 + SLOTS * nx * ny);
  function run(points: number, corners: number, stride: number, rows: number): SweptLists {
    const [ends, connectivity, sources] = sweptLists(points, corners, dimension, memory);
    ids.fill(0, 0, 2);
    for (let row = 0; row < ny * nz; row += stride)
      closeRows(
        signs,
        before,
        nx,
        ny,
        dimension,
        table,
        ids,
        0,
        ends,
        points,
        connectivity,
        sources,
        corners,
        row,
        row + rows,
      );
    if (stride > rows) return run((SAMPLING + 4) * ids[0] + 1024, (SAMPLING + 4) * ids[1] + 6144, ny, ny);
    if (ids[0] > points || ids[1] > corners) return run(ids[0], ids[1], ny, ny);
    return [
      ends.subarray(0, 2 * ids[0]),
      connectivity.subarray(0, ids[1]),
      sources.subarray(0, ids[1] / dimension),
    ];
  }
  return run(0, 0, SAMPLING, 1);
}

export function cutStructured(
  grid: StructuredGrid,
  level: Level,
  mirrored: boolean,
  memory: Memory,
): CutTopology {
  const sizes = pointDimensions(grid.extent).filter((points) => points !== 1);
  if (sizes.length === 0 || sizes.includes(0)) return NO_CUT;
  const table = slotTable(sizes.length, sizes[0], mirrored);
  const [ends, connectivity, sources] = shortcutFor(sweep, memory)(level, sizes, table, memory);
  return { ends, simplices: NO_CUT.simplices.with(sizes.length - 1, { connectivity, sources }) };
}
