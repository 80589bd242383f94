import { tetrahedralize } from "../../kernels/elements/tetrahedra.ts";
import { defineFilter } from "../../pipeline/define.ts";

/**
 * Splits solids into tetrahedra, faces into triangles, and lines and vertices into single ones. The tetrahedra meet
 * face to face, also across blocks and ranks that store the same coordinates. A hexahedron becomes six. A solid
 * that cannot be split from a corner, such as a concave one, may get points inside. Every volume is positive, however the cells are numbered.
 */
export const Tetrahedralize = defineFilter({
  name: "Tetrahedralize",
  memory: "copy",
  produces: "unstructured",
  properties: {},
  execute: (input, _, context) => tetrahedralize(input, context),
});
