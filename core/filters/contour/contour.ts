import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { findArray, withPointData } from "../../data/attributes.ts";
import type { Dataset, PolyData } from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { latticeOf, pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { linearCells } from "../../kernels/cells/linear-cells.ts";
import type { Cut } from "../../kernels/cut/cut.ts";
import { levelSet } from "../../kernels/cut/level-set.ts";
import type { Precision } from "../../kernels/cut/positions.ts";
import { levelOf } from "../../kernels/cut/signs.ts";
import { joinCuts, surfaceOf } from "../../kernels/cut/surface.ts";
import { pointArray } from "../../kernels/meshes/point-array.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, choice, list, number } from "../../pipeline/property-types.ts";
import { areaVectors, latticeGradients, scaleTo } from "./gradient-normals.ts";

/** An image stores no points. Single precision will do, unless it lies too far out for that to resolve a cell. */
function ownPrecision(grid: Dataset): Precision | undefined {
  if (grid.kind === "rectilinear") return grid.coordinates[0].type === "Float32" ? "Float32" : "Float64";
  if (grid.kind !== "image") return undefined;
  return grid.origin.every((start, axis) => Math.abs(start) <= 2 ** 12 * Math.abs(grid.spacing[axis]))
    ? "Float32"
    : "Float64";
}

/** The contoured array on the result: each isovalue exactly, which interpolation would only come close to. */
function isovalueArray(
  name: string,
  like: Floats,
  cuts: readonly Cut[],
  levels: readonly number[],
  memory: Memory,
): DataArray {
  const values = memory.empty(
    classOf(like),
    cuts.reduce((points, cut) => points + cut.along.length, 0),
  );
  let start = 0;
  for (const [at, { along }] of cuts.entries()) {
    values.fill(levels[at], start, start + along.length);
    start += along.length;
  }
  return dataArray(name, values, 1, ["scalars"]);
}

/**
 * Finds where a scalar takes given values: surfaces in a volume, lines on a surface, points on a line.
 * Triangles and normals face the lower values. Cells that touch a `NaN` leave a gap.
 *
 * @lacks PointMergeMethod
 */
export const Contour = defineFilter({
  name: "Contour",
  memory: "lower-dimension",
  produces: "polydata",
  ghostLayers: ({ computeNormals, computeGradients }) => (computeNormals || computeGradients ? 1 : undefined),
  properties: {
    /** The scalar. A cell array is first averaged onto the points. */
    contourBy: pointArray({ components: 1 }),
    /** The values to find. */
    isosurfaces: list(number()),
    /** Adds "Normals" to surfaces. */
    computeNormals: boolean(true),
    /** Adds the scalar's "Gradients". For images and rectilinear grids. */
    computeGradients: boolean(false),
    /** Keeps the scalar on the result. */
    computeScalars: boolean(true),
    /** Splits the polygon in each cell into triangles. */
    generateTriangles: boolean(true),
    /** The type of the result's coordinates. */
    outputPointsPrecision: choice(["Same as input", "Single", "Double"]),
  },
  execute(input, properties, context) {
    const { contourBy, computeNormals, computeGradients, outputPointsPrecision } = properties;
    const { grid } = linearCells(withPointData(input, contourBy), context);
    const values = floats(findArray(grid.pointData, contourBy.name) ?? contourBy, context);
    // The triangles of ghost cells count for the normals at a seam. The executive takes them off afterwards.
    const ghostly = context.size > 1 && computeNormals && "points" in grid;
    const marks = ghostsOf(grid, "CELLS", context);
    const ghosts = ghostly ? marks?.map((bits) => bits & BLANKED_CELL) : marks;
    const levels = [...new Set(properties.isosurfaces)];
    const cuts = levels.map((level) => levelSet(grid, levelOf(values, level, context), ghosts, context));
    const cut = joinCuts(cuts, context);

    const added = properties.computeScalars
      ? [isovalueArray(contourBy.name, values, cuts, levels, context)]
      : [];
    const triangles = cut.simplices[2].connectivity;
    const needsNormals = computeNormals && (triangles.length > 0 || cut.along.length === 0);
    const gradients =
      !("points" in grid) &&
      (needsNormals || computeGradients) &&
      latticeGradients(latticeOf(grid, context), values, cut, context);
    if (computeGradients && !gradients) {
      refuse('"computeGradients" needs an image or a rectilinear grid', "Put Gradient before it");
    }
    if (computeGradients && gradients) added.push(dataArray("Gradients", gradients, 3));

    const precision = (
      { Single: "Float32", Double: "Float64", "Same as input": ownPrecision(grid) } as const
    )[outputPointsPrecision];
    const others = { ...grid, pointData: grid.pointData.filter(({ name }) => name !== contourBy.name) };
    const surface: PolyData = surfaceOf(
      others,
      cut,
      { triangles: properties.generateTriangles, precision, ghostly },
      context,
    );
    if (needsNormals) {
      const normals = (!computeGradients && gradients) || context.empty(Float32Array, 3 * cut.along.length);
      // Beside a hidden cell, a difference would read a value that means nothing.
      if (gradients && !marks?.some((bits) => bits & HIDDEN_CELL)) scaleTo(-1, gradients, normals);
      else scaleTo(1, areaVectors(pointsOf(surface, context), triangles, context), normals);
      added.push(dataArray("Normals", normals, 3, ["normals"]));
    }
    return withPointData(surface, ...added);
  },
});
