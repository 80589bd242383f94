// Finds the edges at which a surface is not smooth, and cuts it open along them.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { IntList } from "../int-list.ts";
import { UnionFind } from "../union-find.ts";
import { type HalfEdges, NO_EDGE } from "./half-edges.ts";
import { dotOf, faceNormals } from "./normals.ts";

/** Hands a face's normal on to the faces with none that it touches, and queues those to do the same. */
function lend(edges: HalfEdges, normals: Float32Array, face: number, queue: IntList): void {
  for (let edge = edges.offsets[face]; edge < edges.offsets[face + 1]; edge++) {
    const twin = edges.twin(edge);
    if (twin === NO_EDGE) continue;
    const other = edges.faceOf(twin);
    if (dotOf(normals, other, other) > 0) continue;
    const sign = edges.agree(edge, twin) ? 1 : -1;
    for (let axis = 0; axis < 3; axis++) normals[3 * other + axis] = sign * normals[3 * face + axis];
    queue.push(other);
  }
}

/** Unit normals of the faces. One with no area takes a neighbour's, so it neither makes a crease nor hides one. */
export function lentFaceNormals(xyz: Floats, edges: HalfEdges, memory: Memory): Float32Array {
  const normals = faceNormals(xyz, edges, memory);
  const lenders = new IntList(memory);
  for (let face = 0; 3 * face < normals.length; face++) {
    if (dotOf(normals, face, face) > 0) continue;
    for (let edge = edges.offsets[face]; edge < edges.offsets[face + 1]; edge++) {
      const other = edges.twin(edge) === NO_EDGE ? face : edges.faceOf(edges.twin(edge));
      if (dotOf(normals, other, other) > 0) lenders.push(other);
    }
  }
  for (let at = 0; at < lenders.length; at++) lend(edges, normals, lenders.values[at], lenders);
  return normals;
}

/** The cosine of an angle in degrees, less the rounding of two normals: a flat edge is never sharper than 0. */
export function creaseCosine(degrees: number): number {
  return Math.cos((degrees * Math.PI) / 180) - 2e-7;
}

/** Whether the surface bends at a manifold edge by more than the angle of `cosine`, however its faces are wound. */
export function isSharp(edges: HalfEdges, normals: Float32Array, edge: number, cosine: number): boolean {
  const twin = edges.mates[edge];
  const face = edges.faceOf(edge);
  const dot = dotOf(normals, face, edges.faceOf(twin));
  return (edges.agree(edge, twin) ? dot : -dot) < cosine && dotOf(normals, face, face) > 0;
}

/** Joins the corners at a point into fans, between which the normals differ by less than the angle of `cosine`. */
function smoothFans(edges: HalfEdges, normals: Float32Array, cosine: number, memory: Memory): UnionFind {
  const { connectivity, mates } = edges;
  const fans = new UnionFind(mates.length, memory);
  for (let edge = 0; edge < mates.length; edge++) {
    const twin = mates[edge];
    if (twin === NO_EDGE && connectivity[edge] === edges.head(edge)) fans.unite(edge, edges.next(edge));
    if (twin <= edge || mates[twin] !== edge) continue;
    const agree = edges.agree(edge, twin);
    const face = edges.faceOf(edge);
    // Faces that are wound apart have opposite normals, which must not be averaged.
    if (agree ? isSharp(edges, normals, edge, cosine) : dotOf(normals, face, edges.faceOf(twin)) < cosine)
      continue;
    fans.unite(edge, agree ? edges.next(twin) : twin);
    fans.unite(edges.next(edge), agree ? twin : edges.next(twin));
  }
  return fans;
}

export interface SplitSurface {
  readonly connectivity: Int32Array;
  /** The point that each added one is a copy of. They are numbered after the surface's own. */
  readonly copied: Int32Array;
}

/** Gives each smooth fan of faces around a point a copy of its own. The first fan keeps the point itself. */
export function splitAtCreases(
  edges: HalfEdges,
  normals: Float32Array,
  cosine: number,
  memory: Memory,
): SplitSurface {
  const { connectivity, mates, pointCount } = edges;
  const { labels, count } = smoothFans(edges, normals, cosine, memory).finish();
  const fanPoints = memory.empty(Int32Array, count).fill(-1);
  const taken = memory.zeros(Uint8Array, pointCount);
  const copied = new IntList(memory);
  for (let corner = 0; corner < labels.length; corner++) {
    if (mates[corner] === NO_EDGE || fanPoints[labels[corner]] >= 0) continue;
    const point = connectivity[corner];
    fanPoints[labels[corner]] = taken[point] ? pointCount + copied.length : point;
    if (taken[point]) copied.push(point);
    taken[point] = 1;
  }
  if (copied.length === 0) return { connectivity, copied: copied.finish() };
  for (let corner = 0; corner < labels.length; corner++) {
    const point = fanPoints[labels[corner]];
    labels[corner] = point < 0 ? connectivity[corner] : point;
  }
  return { connectivity: labels, copied: copied.finish() };
}
