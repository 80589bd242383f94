import { type Scheme, SUBDIVISION, subdivide } from "../../kernels/surface/subdivision.ts";
import { interpolateEdges } from "../../kernels/transfer.ts";
import { defineFilter } from "../../pipeline/define.ts";

const midpoints: Scheme = (edges, leads, memory) => {
  const { pointCount, connectivity } = edges;
  const along = memory.empty(Float32Array, pointCount + leads.length).fill(0.5);
  const ends = memory.empty(Int32Array, 2 * along.length);
  for (let at = 0; at < 2 * pointCount; at++) ends[at] = at >> 1;
  for (let edge = 0, at = 2 * pointCount; edge < leads.length; edge++) {
    ends[at++] = connectivity[leads[edge]];
    ends[at++] = edges.head(leads[edge]);
  }
  return (array) => interpolateEdges(array, { ends, along }, memory);
};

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
