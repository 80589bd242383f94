import { dataArray } from "../../data/array.ts";
import { perAxis, pointCount } from "../../data/counts.ts";
import type { PolyData, Vector3 } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { DUPLICATE, ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { turnCosine } from "../../kernels/geometry/polygon.ts";
import { IntList } from "../../kernels/ids/int-list.ts";
import { mapPoints } from "../../kernels/math/affine.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { rimEdges, slidingNeighbours } from "../../kernels/surface/neighbours.ts";
import { asOwned, onPoints, partsOf, withoutUnusedPoints, withParts } from "../../kernels/surface/parts.ts";
import { seamPoints } from "../../kernels/surface/seams.ts";
import { runsOf, trianglesOf } from "../../kernels/surface/triangles.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, integer, vector3 } from "../../pipeline/property-types.ts";
import { ClusterFit, clusterCells, clusterPoints } from "./simplify/clustering.ts";
import { unitPoints } from "./simplify/quadrics.ts";

const CORNER_COSINE = Math.cos(Math.PI / 6);

/** Coarsens the grid until it has about two boxes for each point at most, as ParaView does. */
function divisionsFor(asked: Vector3, points: number): Vector3 {
  const excess = Math.cbrt((asked[0] * asked[1] * asked[2]) / (2 * points));
  return perAxis((axis) => Math.max(1, Math.round(asked[axis] / Math.max(1, excess))));
}

/** The points at which a rim ends, branches or turns by more than 30 degrees. */
function rimCorners(xyz: Float64Array, edges: HalfEdges, memory: Memory): Int32Array {
  const { offsets, ids, rims } = slidingNeighbours(edges, NO_CELLS.connectivity, memory);
  const corners = new IntList(memory);
  for (let point = 0; point < rims.length; point++) {
    if (rims[point] === 0) continue;
    const first = offsets[point];
    if (rims[point] !== 2 || turnCosine(xyz, ids[first], point, ids[first + 1]) < CORNER_COSINE)
      corners.push(point);
  }
  return corners.finish();
}

/**
 * Simplifies polydata quickly, by merging all the points in each box of a grid over its bounds. It is many times
 * faster than Decimate, but may join what was apart. All ranks use one grid, and the points where their pieces
 * meet stay. The result therefore depends on the pieces, and a warning says so.
 */
export const QuadricClustering = defineGlobalFilter({
  name: "QuadricClustering",
  memory: "subset",
  ports: { input: { accepts: ["polydata"] } },
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** The boxes along x, y and z. They are made fewer if there would be more than two for each point. */
    numberOfDimensions: vector3([50, 50, 50], integer(undefined, { min: 1, max: 10_000 })),
    /** Keeps the best point of each box. Otherwise a new one is placed where it fits best, with that point's data. */
    useInputPoints: boolean(true),
    /** Keeps the boundary in its place. */
    useFeatureEdges: boolean(false),
    /** With `useFeatureEdges`, also keeps the boundary's corners. */
    useFeaturePoints: boolean(false),
    /** Gives each cell the data of the first one that it stands for. Otherwise cell data is dropped. */
    copyCellData: boolean(true),
    /** Lets the triangles that vanish have a say in where the points go. It is slower, and fits better. */
    useInternalTriangles: boolean(false),
  },
  execute(whole, properties, context) {
    warnOfDependence(
      context,
      "Which points are merged",
      "Use it for pictures, and measure the surface before it.",
    );
    return mapWholeDatasets(whole, context, (data, ranks) => {
      const input = data as PolyData;
      const points = pointsOf(input, context);
      const { xyz, bounds: own, restore } = unitPoints(input, context);
      const parts = partsOf(input, context, UNOWNED_CELL);
      const vertices = runsOf(parts.verts, 1, context);
      const segments = runsOf(parts.lines, 2, context);
      const triangles = trianglesOf(xyz, parts, context);
      const marks = ghostsOf(input, "POINTS", context);
      const owned = marks?.filter((bits) => !(bits & DUPLICATE)).length ?? pointCount(input);
      const [total] = ranks.communicator.allReduce([owned], "sum");
      const divisions = divisionsFor(properties.numberOfDimensions, total);
      // With the ghost cells, since their points are clustered too.
      const bounds = globalBounds({ ...input, cellData: [] }, ranks);
      const clusters = clusterPoints(points, { bounds, own }, divisions, seamPoints(input, context), context);

      const fit = new ClusterFit(xyz, clusters, context);
      fit.addVertices(vertices.connectivity);
      if (properties.useFeatureEdges) {
        const edges = new HalfEdges(triangles, pointCount(input), context);
        if (properties.useFeaturePoints) fit.addVertices(rimCorners(xyz, edges, context));
        fit.addSegments(rimEdges(edges, context));
      }
      fit.addSegments(segments.connectivity);
      fit.addTriangles(triangles.connectivity, properties.useInternalTriangles);

      let merged = onPoints(
        asOwned(properties.copyCellData ? input : { ...input, cellData: [] }),
        fit.bestPoints(),
        context,
      );
      if (!properties.useInputPoints) {
        const placed = mapPoints(
          restore,
          fit.bestPositions(),
          context.empty(classOf(points), 3 * clusters.count),
        );
        merged = { ...merged, points: dataArray("Points", placed, 3) };
      }
      const [verts, lines, polys] = [vertices, segments, triangles].map((cells, dimension) =>
        clusterCells(cells, dimension + 1, clusters, context),
      );
      return withoutUnusedPoints(withParts(merged, { verts, lines, polys }, context), context);
    });
  },
});
