import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { findArray, withPointData } from "../../data/attributes.ts";
import type { Dataset } from "../../data/dataset.ts";
import { BLANKED_CELL, ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { linearCells, linearKinds } from "../../kernels/cells/linear-cells.ts";
import type { Cut, UnmergedPointsFeature } from "../../kernels/cut/cut.ts";
import { levelSet } from "../../kernels/cut/level-set.ts";
import type { Precision } from "../../kernels/cut/positions.ts";
import { levelOf } from "../../kernels/cut/signs.ts";
import { joinCuts, surfaceOf } from "../../kernels/cut/surface.ts";
import { pointArray } from "../../kernels/meshes/point-array.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { boolean, choice, list, number } from "../../pipeline/property-types.ts";
import { areaVectors, latticeGradients, scaleTo } from "./gradient-normals.ts";

/** Single precision resolves the cells of an image whose origin is at most this many cells from zero. */
const SINGLE_PRECISION_REACH = 2 ** 12;

const UNMERGED = "Don't Merge Points";

/** An image stores no points. Single precision will do, unless it lies too far out for that to resolve a cell. */
function ownPrecision(grid: Dataset): Precision | undefined {
  if (grid.kind === "rectilinear") return grid.coordinates[0].type === "Float32" ? "Float32" : "Float64";
  if (grid.kind !== "image") return undefined;
  const { origin, spacing } = grid;
  const isNear = origin.every(
    (start, axis) => Math.abs(start) <= SINGLE_PRECISION_REACH * Math.abs(spacing[axis]),
  );
  return isNear ? "Float32" : "Float64";
}

function precisionOf(grid: Dataset, chosen: "Same as input" | "Single" | "Double"): Precision | undefined {
  if (chosen === "Same as input") return ownPrecision(grid);
  return chosen === "Single" ? "Float32" : "Float64";
}

/** The contoured array on the result: each isovalue exactly, which interpolation would only come close to. */
function isovalueArray(
  name: string,
  like: Floats,
  cuts: readonly Cut[],
  levels: readonly number[],
  memory: Memory,
): DataArray {
  const points = cuts.reduce((sum, cut) => sum + cut.along.length, 0);
  const values = memory.empty(classOf(like), points, true);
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
 */
export const Contour = defineFilter({
  name: "Contour",
  memory: "lower-dimension",
  produces: "polydata",
  innerKinds: linearKinds,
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
    /**
     * The last gives each cell points and normals of its own, unless it is cut from a structured volume. It needs the
     * feature UnmergedPoints. The other two give the same result.
     */
    pointMergeMethod: choice(["Uniform Binning", "Octree Binning", UNMERGED]),
    ...SUBDIVISION,
  },
  needs: (properties) => ({
    UnmergedPoints: properties.pointMergeMethod === UNMERGED,
    ...needsOfLevel(properties),
  }),
  execute(input, properties, context) {
    const { contourBy, computeNormals, computeGradients, outputPointsPrecision } = properties;
    const { grid } = linearCells(withPointData(input, contourBy), context, context.divisions);
    const isLattice = !("points" in grid);
    if (computeGradients && !isLattice) {
      refuse(
        `"computeGradients" needs an image or a rectilinear grid, but the input is ${input.kind} data`,
        "Turn it off, and put Gradient before Contour",
      );
    }
    const values = floats(findArray(grid.pointData, contourBy.name) ?? contourBy, context);
    // The triangles of ghost cells count for the normals at a seam. They are taken off afterwards.
    const { pieces } = context;
    const cutsGhosts = pieces && computeNormals && !isLattice;
    const marks = ghostsOf(grid, "CELLS", context);
    const ghosts = cutsGhosts ? marks?.map((bits) => bits & BLANKED_CELL) : marks;
    const levels = [...new Set(properties.isosurfaces)];
    const cuts = levels.map((level) => levelSet(grid, levelOf(values, level, context), ghosts, context));
    const cut = joinCuts(cuts, context);

    const added: DataArray[] = [];
    if (properties.computeScalars) added.push(isovalueArray(contourBy.name, values, cuts, levels, context));
    const points = cut.along.length;
    const triangles = cut.simplices[2].connectivity;
    // Lines and points have no normals. An empty result has them, so that its arrays match those of other pieces.
    const needsNormals = computeNormals && (triangles.length > 0 || points === 0);
    let gradients: Float32Array | undefined;
    if (isLattice && (needsNormals || computeGradients)) {
      onlyFor("lattice");
      gradients = latticeGradients(latticeOf(grid, context), values, cut, context);
      if (computeGradients) added.push(dataArray("Gradients", gradients, 3));
    }

    const precision = precisionOf(grid, outputPointsPrecision);
    const others = { ...grid, pointData: grid.pointData.filter(({ name }) => name !== contourBy.name) };
    const options = { triangles: properties.generateTriangles, precision, keepsGhostMarks: !!cutsGhosts };
    const surface = surfaceOf(others, cut, options, context);
    if (needsNormals) {
      // Gradients that are not part of the result are scaled in place.
      const spare = computeGradients ? undefined : gradients;
      const normals = spare ?? context.empty(Float32Array, 3 * points);
      // Beside a hidden cell, a difference would read a value that means nothing.
      if (gradients && !marks?.some((bits) => bits & HIDDEN_CELL)) scaleTo(-1, gradients, normals);
      else scaleTo(1, areaVectors(floats(surface.points, context), triangles, context), normals);
      added.push(dataArray("Normals", normals, 3, ["normals"]));
    }
    const whole = withPointData(surface, ...added);
    const result = cutsGhosts ? pieces.withoutGhostCells(whole) : whole;
    if (properties.pointMergeMethod !== UNMERGED) return result;
    onlyFor({ feature: "UnmergedPoints" });
    return context
      .feature<UnmergedPointsFeature>("UnmergedPoints", "It")
      .separate(result, grid, context, needsNormals);
  },
});
