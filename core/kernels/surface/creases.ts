// Finds the edges at which a surface is not smooth, and cuts it open along them.
import type { Memory } from "../../data/memory.ts";
import { IntList } from "../ids/int-list.ts";
import type { FaceNormals } from "./face-normals.ts";
import { type HalfEdges, NO_EDGE } from "./half-edges.ts";
import { copyIds } from "./parts.ts";

/** The cosine of an angle in degrees, less the rounding of two normals: a flat edge is never sharper than 0. */
export function creaseCosine(degrees: number): number {
  return Math.cos((degrees * Math.PI) / 180) - 2e-7;
}

/** Whether the surface bends at a manifold edge by more than the angle of `cosine`, however its faces are wound. */
export function isSharp(edges: HalfEdges, normals: FaceNormals, edge: number, cosine: number): boolean {
  const twin = edges.mates[edge];
  const face = edges.faceOf(edge);
  const dot = normals.dot(face, edges.faceOf(twin));
  return (edges.agree(edge, twin) ? dot : -dot) < cosine && normals.dot(face, face) > 0;
}

/** Bits that a corner has: the half-edge that starts there joins it to another corner; a fan has it. */
const [SMOOTH, SEEN] = [1, 2];

/** `SMOOTH` for the half-edges that have no length, or across which the normals differ by less than the angle of `cosine`. */
function smoothEdges(edges: HalfEdges, normals: FaceNormals, cosine: number, memory: Memory): Uint8Array {
  const { connectivity, mates } = edges;
  const marks = memory.zeros(Uint8Array, mates.length);
  for (let edge = 0; edge < mates.length; edge++) {
    const twin = mates[edge];
    if (twin === NO_EDGE && connectivity[edge] === edges.head(edge)) marks[edge] = SMOOTH;
    if (twin <= edge || mates[twin] !== edge) continue;
    // Faces that are wound apart have opposite normals, which must not be averaged.
    const parts = edges.agree(edge, twin)
      ? isSharp(edges, normals, edge, cosine)
      : normals.dot(edges.faceOf(edge), edges.faceOf(twin)) < cosine;
    if (!parts) marks[edge] = marks[twin] = SMOOTH;
  }
  return marks;
}

/**
 * Goes around a point from the corner `first`, over smooth edges, and adds the corners that it passes to `fan`. It leaves
 * a corner by the half-edge that starts there while it goes `forward`, and otherwise by the one that ends there.
 */
function walkFan(edges: HalfEdges, marks: Uint8Array, first: number, forward: boolean, fan: IntList): void {
  for (let corner = first, ahead = forward; ; fan.push(corner)) {
    const exit = ahead ? corner : edges.previous(corner);
    if (!(marks[exit] & SMOOTH)) return;
    const twin = edges.mates[exit];
    if (twin !== NO_EDGE && !edges.agree(exit, twin)) ahead = !ahead;
    const entry = twin === NO_EDGE ? exit : twin;
    corner = ahead ? edges.next(entry) : entry;
    if (marks[corner] & SEEN) return;
    marks[corner] |= SEEN;
  }
}

export interface SplitSurface {
  readonly connectivity: Int32Array;
  /** The point that each added one is a copy of. They are numbered after the surface's own. */
  readonly copied: Int32Array;
}

/** Gives each smooth fan of faces around a point a copy of its own. The first fan keeps the point itself. */
export function splitAtCreases(
  edges: HalfEdges,
  normals: FaceNormals,
  cosine: number,
  memory: Memory,
): SplitSurface {
  const { mates, pointCount } = edges;
  const marks = smoothEdges(edges, normals, cosine, memory);
  const taken = memory.zeros(Uint8Array, pointCount);
  const [fan, copied] = [new IntList(memory), new IntList(memory)];
  let { connectivity } = edges;
  for (let corner = 0; corner < mates.length; corner++) {
    if (marks[corner] & SEEN || mates[corner] === NO_EDGE) continue;
    marks[corner] |= SEEN;
    fan.length = 0;
    fan.push(corner);
    walkFan(edges, marks, corner, true, fan);
    walkFan(edges, marks, corner, false, fan);
    const point = connectivity[corner];
    if (taken[point]) {
      if (copied.length === 0) connectivity = copyIds(connectivity, memory);
      for (let at = 0; at < fan.length; at++) connectivity[fan.values[at]] = pointCount + copied.length;
      copied.push(point);
    }
    taken[point] = 1;
  }
  memory.release(marks);
  return { connectivity, copied: copied.finish() };
}
