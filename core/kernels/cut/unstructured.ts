// Cuts cells one by one, and merges the points that they put on a common edge by the edge's two ends.
import { CELL_SIZES } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import { type CellArray, POLY_PARTS, type PolyData, type UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cell-cursor.ts";
import { LINEAR_DIMENSIONS } from "../cell-shapes.ts";
import { IntList } from "../int-list.ts";
import { PairIds } from "../pair-ids.ts";
import { caseOf, cutOf, facesOf, isMirrored } from "./cases.ts";
import type { CutTopology } from "./cut.ts";
import { type Signs, signAt } from "./signs.ts";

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
    for (; at < end; at++) above += signAt(signs, connectivity[at]);
    if (above !== 0 && above !== size) crossed.push(firstCell + cell - 1);
  }
}

/** The corners of a crossed cell's edges, two by two. */
function crossedEdges(cursor: CellCursor, signs: Signs): ArrayLike<number> {
  if (CELL_SIZES[cursor.type] === 0)
    return cutOf(cursor, (corner) => signAt(signs, cursor.point(corner)) === 1).flat();
  let above = 0;
  for (let corner = 0; corner < cursor.size; corner++) above |= signAt(signs, cursor.point(corner)) << corner;
  return caseOf(cursor, above);
}

/** The cells must be those that `linearCells` gives. */
export function cutUnstructured(
  mesh: PolyData | UnstructuredGrid,
  signs: Signs,
  memory: Memory,
): CutTopology {
  const crossed = new IntList(memory);
  let firstCell = 0;
  for (const cells of mesh.kind === "polydata" ? POLY_PARTS.map((part) => mesh[part]) : [mesh.cells]) {
    findCrossed(cells, signs, firstCell, crossed);
    firstCell += lengthOf(cells);
  }

  const points = pointsOf(mesh, memory);
  const cursor = new CellCursor(mesh);
  const edges = new PairIds(memory, crossed.length + 8);
  const lists = [1, 2, 3].map(() => ({ connectivity: new IntList(memory), sources: new IntList(memory) }));
  /** The point on each edge of the cell at hand, so that only the first of its triangles has to search for it. */
  const known = new Int32Array(2 * 256).fill(-1);
  for (let at = 0; at < crossed.length; at++) {
    const cell = crossed.values[at];
    const { ids, start, size, type } = cursor.moveTo(cell);
    const dimension = LINEAR_DIMENSIONS[type];
    if (dimension < 1) continue;
    const corners = crossedEdges(cursor, signs);
    const { connectivity, sources } = lists[dimension - 1];
    const first = connectivity.length;
    const target = connectivity.reserve(corners.length >> 1);
    for (let edge = 0; edge < corners.length; edge += 2) {
      const slot = 2 * ((16 * corners[edge] + corners[edge + 1]) & 255);
      if (known[slot] !== cell || size > 16) {
        known[slot] = cell;
        known[slot + 1] = edges.idOf(ids[start + corners[edge]], ids[start + corners[edge + 1]]);
      }
      target[connectivity.length++] = known[slot + 1];
    }
    const mirrored = dimension === 3 && corners.length > 0 && isMirrored(facesOf(cursor), cursor, points);
    for (let simplex = first; simplex < connectivity.length; simplex += dimension) {
      if (mirrored) target.subarray(simplex + 1, simplex + 3).reverse();
      sources.push(cell);
    }
  }
  const simplices = lists.map(({ connectivity, sources }) => ({
    connectivity: connectivity.finish(),
    sources: sources.finish(),
  }));
  return { ends: edges.pairs.finish(), simplices };
}
