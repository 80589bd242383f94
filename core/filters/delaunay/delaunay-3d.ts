import { LINE, TETRA, TRIANGLE, VERTEX } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import { DATASET_KINDS, type UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pointsOf } from "../../data/points.ts";
import { joinCells } from "../../kernels/cells/cell-arrays.ts";
import { partOfDiagonal } from "../../kernels/meshes/weld.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, number } from "../../pipeline/property-types.ts";
import { alphaShape } from "./triangulation/alpha.ts";
import { distinctSites, gatherSites } from "./triangulation/sites.ts";
import { delaunayTetrahedra } from "./triangulation/tetrahedra.ts";

const NONE = new Int32Array(0);

/** Cells from the point ids of the simplices of each dimension. */
function simplexCells(
  simplices: readonly Int32Array[],
  memory: Memory,
): Pick<UnstructuredGrid, "cells" | "types"> {
  const lists = simplices.map((ids, dimension) => uniformCells(ids, dimension + 1, memory));
  const cells = joinCells(lists, [], memory);
  const types = memory.empty(Uint8Array, lengthOf(cells));
  let start = 0;
  for (const [dimension, type] of [VERTEX, LINE, TRIANGLE, TETRA].entries()) {
    types.fill(type, start);
    start += lengthOf(lists[dimension]);
  }
  return { cells, types };
}

/**
 * Fills the convex hull of the points with tetrahedra whose circumspheres hold no point. It gathers all points on the
 * first rank, and takes up to 16,777,216. Each block of composite data is taken by itself.
 * @lacks BoundingTriangulation
 */
export const Delaunay3D = defineGlobalFilter({
  name: "Delaunay3D",
  memory: "copy",
  ghostLayers: 0,
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** Above 0, keeps only the cells that fit a sphere of this radius through their points. */
    alpha: number(0, { min: 0 }),
    /** With `alpha`, keeps the tetrahedra that fit. */
    alphaTets: boolean(true),
    /** With `alpha`, keeps the triangles that fit and belong to no kept tetrahedron. */
    alphaTris: boolean(true),
    /** With `alpha`, keeps the edges that fit and belong to no kept cell. */
    alphaLines: boolean(false),
    /** With `alpha`, makes a vertex of each point that belongs to no kept cell. */
    alphaVerts: boolean(false),
    /** Of points this near to each other, only the least in x, y and z is in a cell. It is a fraction of the diagonal of the bounds. */
    tolerance: number(0.001, { min: 0, max: 1 }),
    /** Changes nothing: the hull is always filled, which ParaView only approaches as this grows. */
    offset: number(2.5, { min: 0 }),
  },
  execute: (input, { alpha, alphaTets, alphaTris, alphaLines, alphaVerts, tolerance }, context) =>
    mapWholeDatasets(input, context, (data, ranks) => {
      const cloud = gatherSites(data, ranks);
      const { points, pointData, fieldData } = cloud;
      const xyz = pointsOf(cloud, context);
      const sites = distinctSites(xyz, partOfDiagonal(tolerance, cloud, ranks), context);
      const tetrahedra = delaunayTetrahedra(xyz, sites, context);
      if (tetrahedra.length === 0 && sites.length > 0) {
        context.warn(
          "The points lie in one plane, so there are no tetrahedra.",
          "Delaunay2D makes triangles of them.",
        );
      }
      const wanted = [alphaVerts, alphaLines, alphaTris, alphaTets];
      const simplices =
        alpha > 0 ? alphaShape(xyz, tetrahedra, alpha, wanted, context) : [NONE, NONE, NONE, tetrahedra];
      return {
        kind: "unstructured",
        points,
        ...simplexCells(simplices, context),
        pointData,
        cellData: [],
        fieldData,
      };
    }),
});
