import { pointCount } from "../../data/counts.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { uniformCells } from "../../data/meshes.ts";
import { meshEdges } from "../../kernels/boundary/mesh-edges.ts";
import { compactPoints } from "../../kernels/ids/id-lists.ts";
import { inherited } from "../../kernels/meshes/extract-cells.ts";
import { weld } from "../../kernels/meshes/weld.ts";
import { defineFilter } from "../../pipeline/define.ts";

/**
 * Each edge of the surfaces and solids once, as a line with the cell data of the first cell that has it.
 * A quadratic edge gives two lines. Points at the very same place become one.
 */
export const ExtractEdges = defineFilter({
  name: "ExtractEdges",
  memory: "copy",
  produces: "polydata",
  ghostLayers: 1,
  properties: {},
  execute(input, _, context) {
    const { ends, cellIds } = meshEdges(input, context);
    const pointIds = compactPoints([ends], pointCount(input), context);
    const lines = uniformCells(ends, 2, context);
    const edges = { ...EMPTY_POLYDATA, lines, ...inherited(input, { pointIds, cellIds }, context) };
    return "points" in input ? weld(edges, 0, context) : edges;
  },
});
