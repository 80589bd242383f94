import { perAxis, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { pointsOf, withPoints } from "../../data/points.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { slidingNeighbours } from "../../kernels/surface/neighbours.ts";
import { partsOf } from "../../kernels/surface/parts.ts";
import { seamPoints } from "../../kernels/surface/seams.ts";
import { facesOf, runsOf } from "../../kernels/surface/triangles.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { integer, number } from "../../pipeline/property-types.ts";
import { haloOf } from "./halo.ts";
import { pinUnmovable, smoothPoints } from "./smoothing.ts";

/**
 * Evens out a surface, by moving each point a hundredth of the way to the mean of its neighbours in each iteration.
 * That shrinks it a little. Points on a boundary or a line move only along it, and its corners stay, as do vertices.
 * Ranks trade their seams after each iteration.
 */
export const Smooth = defineGlobalFilter({
  name: "Smooth",
  memory: "copy",
  ports: { input: { accepts: ["polydata"] } },
  produces: "moved",
  ghostLayers: 1,
  properties: {
    /** More give a smoother surface. */
    numberOfIterations: integer(20, { min: 0, max: 1_000_000 }),
    /** Stops once no point moves further in an iteration than this part of the bounding box's diagonal. */
    convergence: number(0, { min: 0, max: 1 }),
  },
  execute: (whole, { numberOfIterations: iterations, convergence }, context) =>
    mapWholeDatasets(whole, context, (data, ranks) => {
      const input = data as PolyData;
      const xyz = pointsOf(input, context);
      const parts = partsOf(input, context);
      const edges = new HalfEdges(facesOf(parts, context), pointCount(input), context);
      const neighbours = slidingNeighbours(edges, runsOf(parts.lines, 2, context).connectivity, context);
      edges.release(context);
      const halo = ranks.communicator.size > 1 ? haloOf(input, ranks) : undefined;
      const pinned = halo?.foreign ?? seamPoints(input, context);
      for (const point of parts.verts.connectivity) pinned[point] = 1;
      pinUnmovable(xyz, neighbours, pinned);

      const bounds = globalBounds(input, ranks);
      const diagonal = Math.hypot(...perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]));
      const tolerance = convergence && convergence * diagonal;
      const refresh = halo?.refresh;
      return withPoints(
        input,
        smoothPoints(xyz, { neighbours, pinned, iterations, tolerance, refresh }, ranks),
      );
    }),
});
