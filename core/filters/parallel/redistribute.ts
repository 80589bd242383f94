// Moves cells between ranks, so that each holds as many as the others, in a compact region.
import { cellCount, pointCount } from "../../data/counts.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pickArrays, pickTuples } from "../../kernels/arrays/transfer.ts";
import { cellCenters } from "../../kernels/elements/centers.ts";
import { everyId, renumber } from "../../kernels/ids/id-lists.ts";
import { appendDatasets } from "../../kernels/meshes/append.ts";
import { extractCells, withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { bisect } from "../../kernels/pieces/bisection.ts";
import { contiguous } from "../../kernels/pieces/contiguous.ts";
import { withoutDuplicateMarks } from "../../kernels/pieces/marks.ts";
import { matchPoints } from "../../kernels/pieces/match-points.ts";
import { barePoints, unusedPoints } from "../../kernels/pieces/meshes.ts";
import { pointsWithIds } from "../../kernels/pieces/seams.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import { globalBounds, type Ranks } from "../../parallel/statistics.ts";

/** Joins parts that came from several ranks, with each point that they share once. */
function rejoin(parts: readonly UnstructuredGrid[], scale: number, memory: Memory): UnstructuredGrid {
  const joined = appendDatasets(parts, memory);
  if (parts.length < 2) return joined;
  const newIds = matchPoints(
    parts.map((part) => pointsWithIds(part, memory)),
    scale,
    memory,
  );
  const oldIds = memory.empty(Int32Array, pointCount(joined));
  let count = 0;
  for (let point = 0; point < newIds.length; point++) {
    const isFirst = newIds[point] === point;
    if (isFirst) oldIds[count] = point;
    newIds[point] = isFirst ? count++ : newIds[newIds[point]];
  }
  for (const cells of [joined.cells, joined.faces])
    if (cells) renumber(cells.connectivity, newIds, cells.connectivity);
  const kept = oldIds.subarray(0, count);
  const pointData = pickArrays(joined.pointData, kept, memory);
  return { ...joined, points: pickTuples(joined.points, kept, memory), pointData };
}

/** Ghost and blanked cells are dropped. Points that no cell has stay where they are. Collective. */
export function redistribute(grid: UnstructuredGrid, ranks: Ranks): UnstructuredGrid {
  const { size } = ranks.communicator;
  const owned = { ...contiguous(withoutCells(grid, UNOWNED_CELL, ranks), ranks), fieldData: [] };
  const centers = cellCenters(owned, everyId(cellCount(owned), ranks), ranks);
  const outgoing = new Map<number, UnstructuredGrid>();
  for (const [to, cells] of bisect(centers, size, ranks).entries())
    if (cells.length > 0) outgoing.set(to, extractCells(owned, cells, ranks));
  const scale = Math.max(...globalBounds(owned, ranks).map(Math.abs));
  const cells = rejoin([...exchangeValues(outgoing, ranks).values()], scale, ranks);
  const bare = unusedPoints(owned, ranks);
  const all =
    bare.length > 0 || pointCount(cells) === 0
      ? appendDatasets([barePoints(owned, bare, ranks), cells], ranks)
      : cells;
  const unmarked = withoutDuplicateMarks(withoutDuplicateMarks(all, "CELLS", ranks), "POINTS", ranks);
  return { ...unmarked, fieldData: grid.fieldData };
}
