import { DATASET_KINDS } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { mergeDistance, TOLERANCE } from "../../kernels/meshes/weld.ts";
import { weldPieces } from "../../kernels/pieces/given-ghosts.ts";
import { mapDatasets } from "../../parallel/datasets.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";

/** Makes any dataset an unstructured grid, and merges its coincident points on each rank. */
export const CleanToGrid = defineGlobalFilter({
  name: "CleanToGrid",
  memory: "copy",
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: TOLERANCE,
  execute: (input, settings, context) =>
    mapDatasets(input, context, (data, ranks) => {
      const grid = toUnstructured(withoutCells(data, BLANKED_CELL, context), context);
      return weldPieces(grid, mergeDistance(data, settings, ranks), context);
    }),
});
