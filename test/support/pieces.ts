// Splits a structured grid among ranks, and runs a node on each.
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { image } from "../../core/data/grids.ts";
import { cellList, pointList } from "./grids.ts";
import { onRanks } from "./ranks.ts";
import { run } from "./run.ts";

/** The output of `node` on each rank, where each has one of `pieces`. */
export function runOnPieces(node, pieces) {
  return onRanks(pieces.length, (communicator) => run(node, pieces[communicator.rank], { communicator }));
}

/** The mean of each cell's points. */
export function centresOf(data) {
  const points = pointList(data);
  return cellList(data).map(({ ids }) =>
    [0, 1, 2].map((axis) => ids.reduce((sum, id) => sum + points[id][axis], 0) / ids.length),
  );
}

/** Gives each cell the ghost bits that a function of its centre returns. */
export function withGhostCells(data, bitsAt) {
  const bits = Uint8Array.from(centresOf(data), (centre) => bitsAt(...centre));
  return withCellData(data, dataArray("vtkGhostType", bits));
}

/** The unit cells of [0, n]^3, cut across x at `cuts`. Each piece has a layer of its neighbours' cells as ghosts. */
export function slabsWithGhosts(n, cuts) {
  const ends = [0, ...cuts, n];
  return ends.slice(1).map((high, rank) => {
    const low = ends[rank];
    const slab = image({ extent: [Math.max(0, low - 1), Math.min(n, high + 1), 0, n, 0, n] });
    return withGhostCells(slab, (x) => Number(x < low || x > high));
  });
}
