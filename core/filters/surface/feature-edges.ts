import { dataArray, type Floats } from "../../data/array.ts";
import { withCellData } from "../../data/attributes.ts";
import { pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellList } from "../../kernels/cells/cell-list.ts";
import { mergePoints } from "../../kernels/geometry/merge-points.ts";
import { renumber } from "../../kernels/ids/id-lists.ts";
import { creaseCosine, isSharp } from "../../kernels/surface/creases.ts";
import { FaceNormals } from "../../kernels/surface/face-normals.ts";
import { HalfEdges, NO_EDGE } from "../../kernels/surface/half-edges.ts";
import { asOwned, onPoints, partsOf, withoutUnusedPoints, withParts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, number } from "../../pipeline/property-types.ts";

const BOUNDARY = 0;
const NON_MANIFOLD = 1;
const FEATURE = 2;
const MANIFOLD = 3;
/** ParaView's value in "Edge Types" for each kind. */
const EDGE_TYPES = [0, 0.222222, 0.444444, 0.666667];

/** The point of a half-edge's face that comes after the edge's two. */
const apexOf = (edges: HalfEdges, edge: number): number => edges.head(edges.next(edge));

function liesBefore(xyz: Floats, a: number, b: number): boolean {
  const order = xyz[3 * a] - xyz[3 * b] || xyz[3 * a + 1] - xyz[3 * b + 1] || xyz[3 * a + 2] - xyz[3 * b + 2];
  return order < 0;
}

/** The half-edge whose face owns an edge. It goes by position, on which ranks agree however they number cells. */
function ownerOf(xyz: Floats, edges: HalfEdges, edge: number): number {
  let owner = edge;
  for (let mate = edges.mates[edge]; mate !== edge; mate = edges.mates[mate]) {
    if (liesBefore(xyz, apexOf(edges, mate), apexOf(edges, owner))) owner = mate;
  }
  return owner;
}

/** Lines that end at the same place then share a point, even if the faces beside them did not. */
function withMergedPoints(data: PolyData, memory: Memory): PolyData {
  const used = withoutUnusedPoints(data, memory);
  const { pointIds, newIds } = mergePoints(pointsOf(used, memory), 0, memory);
  renumber(used.lines.connectivity, newIds, used.lines.connectivity);
  return onPoints(used, pointIds, memory);
}

/**
 * Extracts the edges of a surface that outline its shape, as line segments with the cell data of a face beside them.
 * Faces are neighbours only if they share points: put Clean before it if they do not.
 */
export const FeatureEdges = defineFilter({
  name: "FeatureEdges",
  memory: "lower-dimension",
  accepts: ["polydata"],
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** Takes the edges of only one face. */
    boundaryEdges: boolean(true),
    /** Takes the edges at which the surface bends by more than `featureAngle`. */
    featureEdges: boolean(true),
    /** Takes the edges of three or more faces. */
    nonManifoldEdges: boolean(true),
    /** Takes the edges of exactly two faces. */
    manifoldEdges: boolean(false),
    /** Adds the cell array "Edge Types": 0 for boundary, 2/9 for non-manifold, 4/9 for feature and 6/9 for manifold edges. */
    coloring: boolean(false),
    /** In degrees. */
    featureAngle: number(30, { min: 0, max: 180 }),
  },
  execute(input, properties, context) {
    const { boundaryEdges, nonManifoldEdges, featureEdges, manifoldEdges } = properties;
    const wanted = [boundaryEdges, nonManifoldEdges, featureEdges, manifoldEdges];
    const xyz = pointsOf(input, context);
    const ghosts = ghostsOf(input, "CELLS", context);
    const faces = facesOf(partsOf(input, context), context);
    const edges = new HalfEdges(faces, pointCount(input), context);
    const normals = featureEdges ? new FaceNormals(xyz, edges, context) : undefined;
    const cosine = creaseCosine(properties.featureAngle);

    function kindOf(edge: number): number {
      if (edges.twin(edge) === NO_EDGE) return edges.mates[edge] === edge ? BOUNDARY : NON_MANIFOLD;
      return normals && isSharp(edges, normals, edge, cosine) ? FEATURE : MANIFOLD;
    }
    const lines = new CellList(context);
    for (let edge = 0; edge < edges.mates.length; edge++) {
      if (!edges.leads(edge)) continue;
      const kind = kindOf(edge);
      if (!wanted[kind]) continue;
      const source = faces.sources[edges.faceOf(ghosts ? ownerOf(xyz, edges, edge) : edge)];
      if (ghosts && ghosts[source] & DUPLICATE) continue;
      lines.add(faces.connectivity[edge]);
      lines.add(edges.head(edge));
      lines.end(source, kind);
    }
    const output = withMergedPoints(withParts(asOwned(input), { lines: lines.finish() }, context), context);
    if (!properties.coloring) return output;
    const kinds = lines.types();
    const types = context.empty(Float32Array, kinds.length);
    for (let line = 0; line < kinds.length; line++) types[line] = EDGE_TYPES[kinds[line]];
    return withCellData(output, dataArray("Edge Types", types, 1, ["scalars"]));
  },
});
