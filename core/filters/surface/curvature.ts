import { dataArray } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import { lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { pointsOf } from "../../data/points.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { needsWinding, sharedWinding } from "../../kernels/pieces/shared-winding.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { partsOf } from "../../kernels/surface/parts.ts";
import { trianglesOf } from "../../kernels/surface/triangles.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice } from "../../pipeline/property-types.ts";
import { gaussianCurvature, meanCurvature } from "./curvature-estimates.ts";

/**
 * Adds the point array "Gauss_Curvature" or "Mean_Curvature". A sphere of radius r has 1 / r^2 and 1 / r.
 * Where the mesh cannot tell, a point takes the value beside it: at a triangle with no area, and for Gaussian
 * curvature on the boundary.
 */
export const Curvature = defineGlobalFilter({
  name: "Curvature",
  memory: "attributes",
  ports: { input: { accepts: ["polydata"] } },
  ghostLayers: 3,
  properties: {
    /** The product of the two principal curvatures, or their mean. */
    curvatureType: choice(["Gaussian", "Mean"]),
    /** Changes the sign of the mean curvature, for a surface whose normals point inwards. */
    invertMeanCurvature: boolean(false),
  },
  execute: (whole, { curvatureType, invertMeanCurvature }, context) =>
    mapWholeDatasets(whole, context, (data, ranks) => {
      const input = data as PolyData;
      const xyz = pointsOf(input, context);
      const triangles = trianglesOf(xyz, partsOf(input, context), context);
      const edges = new HalfEdges(triangles, pointCount(input), context);
      const isMean = curvatureType === "Mean";
      const winding =
        isMean && needsWinding(input, triangles, ranks) && sharedWinding(input, triangles, edges, ranks);
      context.release(triangles.sources);
      if (!isMean) {
        const values = gaussianCurvature(xyz, edges, context);
        return withPointData(input, dataArray("Gauss_Curvature", values, 1, ["scalars"]));
      }
      const turns = winding ? winding.turns : context.zeros(Uint8Array, lengthOf(triangles));
      if (invertMeanCurvature) for (let face = 0; face < turns.length; face++) turns[face] ^= 1;
      const values = meanCurvature(xyz, edges, turns, context);
      return withPointData(input, dataArray("Mean_Curvature", values, 1, ["scalars"]));
    }),
});
