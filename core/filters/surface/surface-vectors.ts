import { dataArray, type Floats, withValues } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import type { CellArray } from "../../data/dataset.ts";
import { isSubdivided } from "../../data/high-order-types.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { areaVector } from "../../kernels/geometry/polygon.ts";
import { pointArray } from "../../kernels/meshes/point-array.ts";
import { pointNormals } from "../../kernels/surface/normals.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { choice } from "../../pipeline/property-types.ts";
import { setNodeNormals } from "./curved-sheets.ts";
import { sheetsOf } from "./sheets.ts";

function normalsByArea(xyz: Floats, faces: CellArray, memory: Memory): Float64Array {
  const { offsets, connectivity } = faces;
  const areaOf = (face: number, vector: Float64Array): void =>
    areaVector(xyz, connectivity, offsets[face], offsets[face + 1] - offsets[face], vector);
  return pointNormals(faces, areaOf, memory.zeros(Float64Array, xyz.length));
}

/** How far each vector goes against its normal. */
function inwardParts(vectors: Floats, normals: Float64Array, memory: Memory): Float64Array {
  const parts = memory.empty(Float64Array, vectors.length / 3);
  for (let point = 0, at = 0; point < parts.length; point++, at += 3) {
    parts[point] =
      -vectors[at] * normals[at] - vectors[at + 1] * normals[at + 1] - vectors[at + 2] * normals[at + 2];
  }
  return parts;
}

/**
 * Splits vectors on a surface into the part along it and the part across it. The normal at a point is the mean of
 * those of its faces, by area. At a point that no face has, the whole vector counts as along the surface.
 */
export const SurfaceVectors = defineFilter({
  name: "SurfaceVectors",
  memory: "attributes",
  ghostLayers: 1,
  properties: {
    /** The vectors to split. */
    selectInputVectors: pointArray({ components: 3 }),
    /**
     * "Parallel" and "Perpendicular" replace the vectors by that part. "PerpendicularScale" adds the point array
     * "Perpendicular Scale": the length of the part across, which as in ParaView 5.11 is positive against the normal.
     */
    constraintMode: choice(["Parallel", "Perpendicular", "PerpendicularScale"]),
  },
  execute(input, { selectInputVectors: { association: _, ...array }, constraintMode }, context) {
    const sheets = sheetsOf(input, { ...context, communicator: singleProcess });
    const { grid, faces } = sheets;
    const normals = normalsByArea(pointsOf(grid, context), faces, context);
    if (isSubdivided(input)) {
      onlyFor({ feature: "HighOrderCells" });
      setNodeNormals(input, sheets, normals, context);
    }
    context.release(faces.sources);
    const vectors = floats(array, context);
    const inward = inwardParts(vectors, normals, context);
    if (constraintMode === "PerpendicularScale") {
      return withPointData(input, dataArray("Perpendicular Scale", inward, 1, ["scalars"]));
    }
    const parallel = constraintMode === "Parallel";
    const parts = context.empty(classOf(vectors), vectors.length);
    for (let at = 0; at < parts.length; at++) {
      const across = -inward[(at / 3) | 0] * normals[at];
      parts[at] = parallel ? vectors[at] - across : across;
    }
    return withPointData(input, { ...withValues(array, parts), roles: ["vectors"] });
  },
});
