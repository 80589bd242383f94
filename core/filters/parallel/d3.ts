import { leavesOf } from "../../data/composite.ts";
import { DATASET_KINDS } from "../../data/dataset.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { appendPieces } from "../../kernels/pieces/append-pieces.ts";
import { planGhosts, widenMeshes } from "../../kernels/pieces/mesh-ghosts.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice, integer } from "../../pipeline/property-types.ts";
import { redistribute } from "./redistribute.ts";

/**
 * Deals the cells out again, so that all ranks hold equally many, each in a box of its own. Use it after a filter
 * that leaves most ranks idle. The blocks of composite data become one grid.
 * @lacks MinimalMemory
 */
export const D3 = defineGlobalFilter({
  name: "D3",
  memory: "copy",
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** A cell goes whole to the rank whose box holds its centre. */
    boundaryMode: choice(["Assign cells uniquely"]),
    /** The layers of ghost cells that the result has. Filters that need some get them in any case. */
    minimumNumberOfGhostLevels: integer(0, { min: 0, max: 10 }),
  },
  execute(input, { minimumNumberOfGhostLevels: layers }, context) {
    // Blocks that come from different ranks are joined, and so must those of one rank be.
    const blocks = leavesOf(input).map((data) => ({ data }));
    const pieces = { kind: "multipiece", blocks, fieldData: input.fieldData } as const;
    const own = toUnstructured(appendPieces([pieces], "Unstructured Grid", context), context);
    const mesh = redistribute(own, context);
    if (context.size === 1) return mesh;
    return widenMeshes(
      [mesh],
      planGhosts([{ group: 0, mesh, memory: context }], layers, context),
      context,
    )[0];
  },
});
