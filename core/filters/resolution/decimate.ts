import { lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { rimEdges } from "../../kernels/surface/neighbours.ts";
import { partsOf, withoutUnusedPoints, withParts } from "../../kernels/surface/parts.ts";
import { seamPoints } from "../../kernels/surface/seams.ts";
import { properTriangles, trianglesOf } from "../../kernels/surface/triangles.ts";
import { mapDatasets } from "../../parallel/datasets.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, number } from "../../pipeline/property-types.ts";
import { decimate } from "./simplify/decimation.ts";
import { unitPoints } from "./simplify/quadrics.ts";

/**
 * Reduces the number of triangles, by removing the points that matter least to the shape. The others keep their place
 * and their data. Polygons and strips are triangulated first. Vertices and lines stay, and so do the points where ranks
 * meet. The result therefore depends on the pieces, and a warning says so.
 */
export const Decimate = defineGlobalFilter({
  name: "Decimate",
  memory: "subset",
  ports: { input: { accepts: ["polydata"] } },
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** The part of the triangles to remove: 0.9 leaves a tenth. */
    targetReduction: number(0.9, { min: 0, max: 1 }),
    /** Keeps every hole, handle and separate piece, even if more triangles are left than were asked for. */
    preserveTopology: boolean(false),
    /** An edge at which the surface bends by more than this many degrees is a crease, and keeps its course longer. */
    featureAngle: number(15, { min: 0, max: 180 }),
    /** Lets points on the boundary be removed. */
    boundaryVertexDeletion: boolean(true),
  },
  execute(whole, { targetReduction, boundaryVertexDeletion, ...rules }, context) {
    warnOfDependence(
      context,
      "Which triangles are left",
      "Use it for pictures, and measure the surface before it.",
    );
    return mapDatasets(whole, context, (data) => {
      const input = data as PolyData;
      const { xyz } = unitPoints(input, context);
      const parts = partsOf(input, context, UNOWNED_CELL);
      const { verts, lines } = parts;
      const triangles = properTriangles(trianglesOf(xyz, parts, context), context);
      const edges = new HalfEdges(triangles, pointCount(input), context);

      const pinned = seamPoints(input, context);
      const staying = [verts.connectivity, lines.connectivity];
      if (!boundaryVertexDeletion) staying.push(rimEdges(edges, context));
      for (const points of staying) for (const point of points) pinned[point] = 1;

      const goal = Math.round((1 - targetReduction) * lengthOf(triangles));
      const polys = decimate(xyz, triangles, edges, { ...rules, goal, pinned }, context);
      return withoutUnusedPoints(withParts(input, { verts, lines, polys }, context), context);
    });
  },
});
