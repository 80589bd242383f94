import { defineFilter } from "../../pipeline/define.ts";
import { midpoints, SUBDIVISION, subdivide } from "./subdivision.ts";

/**
 * Splits each triangle into four at the middles of its edges, which leaves the shape as it is.
 * Polygons and strips are triangulated first. Vertices and lines stay as they are.
 */
export const Subdivide = defineFilter({
  name: "Subdivide",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  properties: SUBDIVISION,
  execute: (input, { numberOfSubdivisions }, context) =>
    subdivide(input, numberOfSubdivisions, midpoints, context),
});
