import { triangulate } from "../../kernels/surface/triangles.ts";
import { defineFilter } from "../../pipeline/define.ts";

/**
 * Cuts polygons and strips into triangles, poly-lines into segments and poly-vertices into vertices.
 * Polygons may be concave. The points stay as they are, and each new cell has the data of the one it came from.
 */
export const Triangulate = defineFilter({
  name: "Triangulate",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  properties: {},
  execute: (input, _, context) => triangulate(input, context),
});
