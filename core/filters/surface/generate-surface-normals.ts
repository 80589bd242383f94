import { dataArray } from "../../data/array.ts";
import { withCellData, withPointData } from "../../data/attributes.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import type { BuiltCells } from "../../kernels/cells/cell-list.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { scratchVector } from "../../kernels/math/vectors.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { needsWinding, sharedWinding } from "../../kernels/pieces/shared-winding.ts";
import { creaseCosine, splitAtCreases } from "../../kernels/surface/creases.ts";
import { FaceNormals } from "../../kernels/surface/face-normals.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { pointNormals } from "../../kernels/surface/normals.ts";
import { joinIds, onPoints, partsOf, withParts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import { reconcileJunctions, reverseFaces } from "../../kernels/surface/winding.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, number } from "../../pipeline/property-types.ts";

/** The faces come last among the cells. Vertices and lines get zeros. */
function withCellNormals(surface: PolyData, normals: FaceNormals, memory: Memory): PolyData {
  const values = memory.zeros(Float32Array, 3 * cellCount(surface));
  const normal = scratchVector();
  const faces = lengthOf(surface.polys);
  for (let face = 0; face < faces; face++)
    values.set(normals.read(face, normal), values.length - 3 * (faces - face));
  return withCellData(surface, dataArray("Normals", values, 3, ["normals"]));
}

/**
 * Adds the point array "Normals", for smooth shading: the mean of the normals of the faces around each point.
 * Strips become triangles. A point that no face has gets a normal of zero.
 */
export const GenerateSurfaceNormals = defineGlobalFilter({
  name: "GenerateSurfaceNormals",
  memory: "attributes",
  ports: { input: { accepts: ["polydata"] } },
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** An edge at which the surface bends by more than this many degrees is sharp. */
    featureAngle: number(30, { min: 0, max: 180 }),
    /** Doubles the points along sharp edges, so that each side has its own normal. */
    splitting: boolean(true),
    /** Reverses the faces that are wound against most of the surface that they belong to. */
    consistency: boolean(true),
    /** Reverses every face, and so every normal. */
    flipNormals: boolean(false),
    /** Lets `consistency` act across edges where three or more faces meet, if no two of them agree. */
    nonManifoldTraversal: boolean(true),
    /** Also adds the cell array "Normals". */
    computeCellNormals: boolean(false),
    /** Accepted for ParaView's traces. Ghost cells are always used, so that no seams show between ranks. */
    pieceInvariant: boolean(true),
  },
  execute: (whole, properties, context) =>
    mapWholeDatasets(whole, context, (data, ranks) => {
      const input = data as PolyData;
      const parts = partsOf(input, context);
      const count = pointCount(input);
      const given = facesOf(parts, context);
      let edges = new HalfEdges(given, count, context);
      let faces: BuiltCells = given;
      if (properties.consistency && needsWinding(input, faces, ranks)) {
        const winding = sharedWinding(input, faces, edges, ranks);
        if (properties.nonManifoldTraversal) reconcileJunctions(edges, winding, context);
        faces = reverseFaces(faces, winding.turns, context);
      }
      if (properties.flipNormals) faces = reverseFaces(faces, "all", context);
      if (faces !== given) {
        edges.release(context);
        edges = new HalfEdges(faces, count, context);
      }
      const normals = new FaceNormals(pointsOf(input, context), edges, context);

      let surface = input;
      if (properties.splitting && lengthOf(faces) > 0) {
        const cosine = creaseCosine(properties.featureAngle);
        const { connectivity, copied } = splitAtCreases(edges, normals, cosine, context);
        faces = { ...faces, connectivity };
        if (copied.length > 0)
          surface = onPoints(input, joinIds(everyId(count, context), copied, context), context);
      }
      edges.release(context);
      surface = withParts(surface, { verts: parts.verts, lines: parts.lines, polys: faces }, context);
      if (properties.computeCellNormals) surface = withCellNormals(surface, normals, context);
      const atPoints = pointNormals(
        faces,
        (face, vector) => normals.read(face, vector),
        context.zeros(Float32Array, 3 * pointCount(surface)),
      );
      return withPointData(surface, dataArray("Normals", atPoints, 3, ["normals"]));
    }),
});
