import { pointCount } from "../../data/counts.ts";
import type { Dataset, UnstructuredGrid } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { isSubdivided } from "../../data/high-order-types.ts";
import { uniformCells } from "../../data/meshes.ts";
import { withFollowedEdges } from "../../kernels/boundary/high-order-boundary.ts";
import { meshEdges } from "../../kernels/boundary/mesh-edges.ts";
import { compactPoints } from "../../kernels/ids/id-lists.ts";
import { inherited } from "../../kernels/meshes/extract-cells.ts";
import { weld } from "../../kernels/meshes/weld.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";

function withStraightEdges(data: Dataset, context: LeafContext): Dataset {
  if (!isSubdivided(data, context.divisions)) return data;
  onlyFor({ feature: "HighOrderCells" });
  return withFollowedEdges(data as UnstructuredGrid, context, context.divisions);
}

/**
 * Each edge of the surfaces and solids once, as a line with the cell data of the first cell that has it.
 * A curved edge gives several lines. Points at the very same place become one.
 */
export const ExtractEdges = defineFilter({
  name: "ExtractEdges",
  memory: "copy",
  produces: "polydata",
  ghostLayers: 1,
  properties: SUBDIVISION,
  needs: needsOfLevel,
  execute(given, _, context) {
    const input = withStraightEdges(given, context);
    const { ends, cellIds } = meshEdges(input, context);
    const pointIds = compactPoints([ends], pointCount(input), context);
    const lines = uniformCells(ends, 2, context);
    const edges = { ...EMPTY_POLYDATA, lines, ...inherited(input, { pointIds, cellIds }, context) };
    return "points" in input ? weld(edges, 0, context) : edges;
  },
});
