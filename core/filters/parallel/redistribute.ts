// Moves cells between ranks, so that each holds as many as the others, in a compact region.
import { cellCount, pointCount } from "../../data/counts.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { cellCenters } from "../../kernels/elements/centers.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { appendDatasets } from "../../kernels/meshes/append.ts";
import { extractCells, withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { bisect } from "../../kernels/pieces/bisection.ts";
import { contiguous } from "../../kernels/pieces/contiguous.ts";
import { fuse } from "../../kernels/pieces/fusion.ts";
import { withoutRepeatedCells } from "../../kernels/pieces/given-ghosts.ts";
import { withoutDuplicateMarks } from "../../kernels/pieces/marks.ts";
import { barePoints, unusedPoints } from "../../kernels/pieces/meshes.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import { globalBounds, type Ranks } from "../../parallel/statistics.ts";

/** Ghost and blanked cells are dropped. Points that no cell has stay where they are. Collective. */
export function redistribute(grid: UnstructuredGrid, ranks: Ranks): UnstructuredGrid {
  const { size } = ranks.communicator;
  const owned = {
    ...contiguous(withoutCells(withoutRepeatedCells(grid, ranks), UNOWNED_CELL, ranks), ranks),
    fieldData: [],
  };
  const centers = cellCenters(owned, everyId(cellCount(owned), ranks), ranks);
  const outgoing = new Map<number, UnstructuredGrid>();
  for (const [to, cells] of bisect(centers, size, ranks).entries())
    if (cells.length > 0) outgoing.set(to, extractCells(owned, cells, ranks));
  const scale = Math.max(...globalBounds(owned, ranks).map(Math.abs));
  const parts = [...exchangeValues(outgoing, ranks).values()];
  const cells = parts.length > 1 ? fuse(parts, ranks, scale).mesh : appendDatasets(parts, ranks);
  const bare = unusedPoints(owned, ranks);
  const all =
    bare.length > 0 || pointCount(cells) === 0
      ? appendDatasets([barePoints(owned, bare, ranks), cells], ranks)
      : toUnstructured(cells, ranks);
  const unmarked = withoutDuplicateMarks(withoutDuplicateMarks(all, "CELLS", ranks), "POINTS", ranks);
  return { ...unmarked, fieldData: grid.fieldData };
}
