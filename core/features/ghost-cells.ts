import type { DataObject } from "../data/dataset.ts";
import { withGhostLayers } from "../kernels/pieces/ghost-layers.ts";
import type { GhostCellsFeature } from "../pipeline/ghost-layers.ts";

/** Gives filters the cells of neighbouring ranks, so that their results show no seams. */
export const GhostCells: GhostCellsFeature = {
  feature: "GhostCells",
  around(input, layers, context, execute): DataObject | undefined {
    const { data, hasLoosePieces, narrow } = withGhostLayers(input, layers, context);
    if (context.communicator.allReduce([Number(hasLoosePieces)], "max")[0]) {
      context.warn(
        "The ranks' pieces are not one grid, so each is treated as if it had no neighbours.",
        "Give the pieces their extents in one grid, with one origin, or hand them over with ghost cells.",
      );
    }
    const result = execute(data);
    return result && narrow(result);
  },
};
