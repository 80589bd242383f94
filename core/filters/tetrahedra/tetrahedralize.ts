import { cellCount } from "../../data/counts.ts";
import { isSubdivided } from "../../data/high-order-types.ts";
import { linearCells } from "../../kernels/cells/linear-cells.ts";
import { tetrahedralize } from "../../kernels/elements/tetrahedra.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { extractCells } from "../../kernels/meshes/extract-cells.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";

/**
 * Splits solids into tetrahedra, faces into triangles, and lines and vertices into single ones. The tetrahedra meet
 * face to face, also across blocks and ranks that store the same coordinates. A hexahedron becomes six. A solid
 * that cannot be split from a corner, such as a concave one, may get points inside. Every volume is positive, however the cells are numbered.
 */
export const Tetrahedralize = defineFilter({
  name: "Tetrahedralize",
  memory: "copy",
  produces: "unstructured",
  properties: SUBDIVISION,
  needs: needsOfLevel,
  execute(input, _, context) {
    if (!isSubdivided(input, context.divisions)) return tetrahedralize(input, context);
    onlyFor({ feature: "HighOrderCells" });
    const { grid } = linearCells(input, context, context.divisions);
    // A Bezier cell's control points do not lie on it, so no point is kept that the cells do not use.
    return tetrahedralize(extractCells(grid, everyId(cellCount(grid), context), context), context);
  },
});
