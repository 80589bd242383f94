import { tetrahedralize } from "../../kernels/elements/tetrahedra.ts";
import { defineFilter } from "../../pipeline/define.ts";

/**
 * Splits solids into tetrahedra, faces into triangles, and lines and vertices into single ones. The tetrahedra meet
 * face to face, also across blocks and ranks that store the same coordinates. A hexahedron becomes six. A polyhedron
 * that cannot be split from a corner gets a point in its middle, from which all of its faces must be visible.
 */
export const Tetrahedralize = defineFilter({
  name: "Tetrahedralize",
  memory: "copy",
  produces: "unstructured",
  properties: {},
  execute: (input, _, context) => tetrahedralize(input, context),
});
