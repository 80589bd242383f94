import { appendPieces } from "../../kernels/pieces/append-pieces.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";

/**
 * Joins the polydata of its inputs, and of all their blocks, on each rank. It keeps the arrays that all of them have,
 * and merges no points but those between the pieces of a multipiece.
 */
export const AppendGeometry = defineGlobalFilter({
  name: "AppendGeometry",
  memory: "copy",
  produces: "polydata",
  ports: { input: { multiple: true, accepts: ["polydata"] } },
  properties: {},
  execute: (inputs, _, context) => appendPieces(inputs, "Polygonal Mesh", context),
});
