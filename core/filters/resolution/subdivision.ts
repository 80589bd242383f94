// Splits each triangle into four. A scheme says where the points go.
import { type DataArray, withValues } from "../../data/array.ts";
import { lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { checkOutputSize } from "../../kernels/arrays/output-limit.ts";
import { interpolateEdges } from "../../kernels/arrays/transfer.ts";
import type { BuiltCells } from "../../kernels/cells/cell-list.ts";
import { IntList } from "../../kernels/ids/int-list.ts";
import { HalfEdges } from "../../kernels/surface/half-edges.ts";
import { partsOf, uniformPart, withParts } from "../../kernels/surface/parts.ts";
import { properTriangles, trianglesOf } from "../../kernels/surface/triangles.ts";
import { integer } from "../../pipeline/property-types.ts";

export const SUBDIVISION = {
  /** Each multiplies the number of triangles by four. A block may get up to 200 million. */
  numberOfSubdivisions: integer(1, { min: 0, max: 13 }),
};

/** Makes the function that gives an array's values at the old points, and then at one new point on each of `leads`. */
export type Scheme = (edges: HalfEdges, leads: Int32Array, memory: Memory) => (array: DataArray) => DataArray;

/** Old points stay, and each new one lies in the middle of its edge. */
export const midpoints: Scheme = (edges, leads, memory) => {
  const { pointCount, connectivity } = edges;
  const along = memory.empty(Float32Array, pointCount + leads.length).fill(0.5);
  const ends = memory.empty(Int32Array, 2 * along.length);
  for (let at = 0; at < 2 * pointCount; at++) ends[at] = at >> 1;
  for (let edge = 0, at = 2 * pointCount; edge < leads.length; edge++) {
    ends[at++] = connectivity[leads[edge]];
    ends[at++] = edges.head(leads[edge]);
  }
  return (array) => interpolateEdges(array, { ends, along }, memory);
};

/** One half-edge of each edge, and the id of the new point on each half-edge. */
function numberEdges(
  { mates, pointCount }: HalfEdges,
  memory: Memory,
): { leads: Int32Array; middles: Int32Array } {
  const leads = new IntList(memory, mates.length);
  const middles = memory.empty(Int32Array, mates.length);
  for (let edge = 0; edge < mates.length; edge++) {
    if (mates[edge] < edge) continue;
    middles[edge] = pointCount + leads.length;
    for (let mate = mates[edge]; mate !== edge; mate = mates[mate]) middles[mate] = middles[edge];
    leads.push(edge);
  }
  return { leads: leads.finish(), middles };
}

function quarter(triangles: BuiltCells, middles: Int32Array, memory: Memory): BuiltCells {
  const { connectivity } = triangles;
  const ids = memory.empty(Int32Array, 4 * connectivity.length);
  for (let first = 0; first < connectivity.length; first += 3) {
    for (let side = 0, before = 2; side < 3; before = side++) {
      const at = 4 * first + 3 * side;
      ids[at] = connectivity[first + side];
      ids[at + 1] = middles[first + side];
      ids[at + 2] = middles[first + before];
      ids[4 * first + 9 + side] = middles[first + side];
    }
  }
  const sources = memory.empty(Int32Array, 4 * lengthOf(triangles));
  for (let child = 0; child < sources.length; child++) sources[child] = triangles.sources[child >> 2];
  return uniformPart(ids, 3, sources, memory);
}

/** Polygons and strips are triangulated first. Vertices and lines keep their points. */
export function subdivide(data: PolyData, times: number, scheme: Scheme, memory: Memory): PolyData {
  const parts = partsOf(data, memory);
  const xyz = pointsOf(data, memory);
  let triangles = properTriangles(trianglesOf(xyz, parts, memory), memory);
  checkOutputSize(lengthOf(triangles) * 4 ** times, "triangles", "Lower numberOfSubdivisions.");
  let surface = { ...data, points: withValues(data.points, xyz) };
  for (let level = 0; level < times; level++) {
    const edges = new HalfEdges(triangles, pointCount(surface), memory);
    const { leads, middles } = numberEdges(edges, memory);
    const refine = scheme(edges, leads, memory);
    surface = { ...surface, points: refine(surface.points), pointData: surface.pointData.map(refine) };
    triangles = quarter(triangles, middles, memory);
    edges.release(memory);
    for (const scratch of [leads, middles]) memory.release(scratch);
  }
  return withParts(surface, { verts: parts.verts, lines: parts.lines, polys: triangles }, memory);
}
