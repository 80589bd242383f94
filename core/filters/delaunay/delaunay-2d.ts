import Delaunator from "delaunator";
import type { Floats } from "../../data/array.ts";
import { perAxis } from "../../data/counts.ts";
import { DATASET_KINDS } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pointsOf } from "../../data/points.ts";
import { cross, dot, normalize, scratchVector } from "../../kernels/math/vectors.ts";
import { partOfDiagonal } from "../../kernels/meshes/weld.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice, number } from "../../pipeline/property-types.ts";
import { alphaShape } from "./triangulation/alpha.ts";
import { distinctSites, gatherSites } from "./triangulation/sites.ts";

const AXES = [0, 1, 2].map((axis) => scratchVector().with(axis, 1));

/** The rows of the scatter matrix of the finite points about their mean. */
function scatterOf(xyz: Floats, memory: Memory): Float64Array[] {
  const sites = distinctSites(xyz, 0, memory);
  const meanOf = (value: (at: number) => number): number =>
    sites.reduce((sum, point) => sum + value(3 * point), 0) / sites.length;
  const mean = perAxis((axis) => meanOf((at) => xyz[at + axis]));
  return AXES.map((axis, row) =>
    axis.map((_, column) => meanOf((at) => (xyz[at + row] - mean[row]) * (xyz[at + column] - mean[column]))),
  );
}

/**
 * Two directions in the plane of least squares. Its normal is the scatter's least eigenvector, which is the greatest
 * of the adjugate: squaring that again and again leaves nothing else.
 */
function bestPlane(xyz: Floats, memory: Memory): Float64Array[] {
  const scatter = scatterOf(xyz, memory);
  let rows = scatter.map((_, row) => cross(scatter[(row + 1) % 3], scatter[(row + 2) % 3], scratchVector()));
  for (let round = 0; round < 16; round++) {
    const trace = rows[0][0] + rows[1][1] + rows[2][2];
    rows = rows.map((row, _, all) => row.map((_, column) => dot(row, all[column]) / trace / trace));
  }
  const main = [0, 1, 2].reduce((best, axis) => (rows[axis][axis] > rows[best][best] ? axis : best));
  const normal = rows[main];
  if (!(normalize(normal) > 0)) return AXES;
  const along = cross(AXES[(main + 2) % 3], normal, scratchVector());
  normalize(along);
  return [along, cross(normal, along, scratchVector())];
}

/** The points along two directions, with a third coordinate of zero. */
function project(xyz: Floats, [u, v]: readonly Float64Array[], memory: Memory): Float64Array {
  const flat = memory.zeros(Float64Array, xyz.length);
  for (let at = 0; at < xyz.length; at += 3) {
    flat[at] = u[0] * xyz[at] + u[1] * xyz[at + 1] + u[2] * xyz[at + 2];
    flat[at + 1] = v[0] * xyz[at] + v[1] * xyz[at + 1] + v[2] * xyz[at + 2];
  }
  return flat;
}

/** Three point ids for each triangle, counter-clockwise. It releases `flat`. */
function triangulate(flat: Float64Array, sites: Int32Array, memory: Memory): Int32Array {
  // Delaunator takes points within 2^-52 for the same, whatever the unit. A power of two scales without rounding.
  const largest = sites.reduce(
    (most, point) => Math.max(most, Math.abs(flat[3 * point]), Math.abs(flat[3 * point + 1])),
    0,
  );
  const scale = 2 ** -Math.floor(Math.log2(largest || 1));
  const xy = memory.empty(Float64Array, 2 * sites.length);
  for (let at = 0; at < xy.length; at++) xy[at] = scale * flat[3 * sites[at >> 1] + (at & 1)];
  memory.release(flat);
  const corners = sites.length < 3 ? [] : new Delaunator(xy).triangles;
  // Its y runs down, as on a screen, so its triangles are read backwards.
  const triangles = memory.empty(Int32Array, corners.length);
  for (let at = 0; at < corners.length; at++) triangles[at] = sites[corners[corners.length - 1 - at]];
  return triangles;
}

/**
 * Joins the points, as they lie when seen along the normal of a plane, by triangles whose circumcircles hold no point.
 * It gathers all points on the first rank, and takes up to 16,777,216. Each block of composite data is taken by itself.
 * @lacks BoundingTriangulation
 */
export const Delaunay2D = defineGlobalFilter({
  name: "Delaunay2D",
  memory: "copy",
  ghostLayers: 0,
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The plane in which to triangulate. The points keep their own positions. */
    projectionPlaneMode: choice(["XY Plane", "Best-Fitting Plane"]),
    /**
     * Above 0, keeps only the triangles that fit a circle of this radius through their points in space. Other edges that fit
     * become lines, and the points that are left become vertices.
     */
    alpha: number(0, { min: 0 }),
    /** Of points this near to each other, only the least in x, y and z is in a cell. It is a fraction of the diagonal of the bounds. */
    tolerance: number(1e-5, { min: 0, max: 1 }),
    /** Changes nothing: the convex hull is always filled, which ParaView only approaches as this grows. */
    offset: number(1, { min: 0 }),
  },
  execute: (input, { projectionPlaneMode, alpha, tolerance }, context) =>
    mapWholeDatasets(input, context, (data, ranks) => {
      const cloud = gatherSites(data, ranks);
      const xyz = pointsOf(cloud, context);
      const flat = project(xyz, projectionPlaneMode === "XY Plane" ? AXES : bestPlane(xyz, context), context);
      const sites = distinctSites(flat, partOfDiagonal(tolerance, cloud, ranks), context, xyz);
      const triangles = triangulate(flat, sites, context);
      if (triangles.length === 0 && sites.length > 0) {
        context.warn(
          "The points lie on one line in the plane, so there are no triangles.",
          'Check "projectionPlaneMode".',
        );
      }
      if (alpha === 0) return { ...cloud, polys: uniformCells(triangles, 3, context) };
      const simplices = alphaShape(xyz, triangles, alpha, [true, true, true], context);
      const [verts, lines, polys] = simplices.map((ids, dimension) =>
        uniformCells(ids, dimension + 1, context),
      );
      return { ...cloud, verts, lines, polys };
    }),
});
