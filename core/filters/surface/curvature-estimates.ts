// Discrete curvatures at the points of a triangle mesh (Dyn, Hormann, Kim and Levin, 2001).
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { areaVector, squaredDistance } from "../../kernels/geometry/polygon.ts";
import { dot, scratchVector } from "../../kernels/math/vectors.ts";
import { type HalfEdges, NO_EDGE } from "../../kernels/surface/half-edges.ts";
import { rimEdges } from "../../kernels/surface/neighbours.ts";

/** How far from the nearest sound point a value is still filled in. */
const FILLED_RINGS = 2;

/** Replaces each value that has a 1 in `unsound` by the mean of the sound ones beside it, or else by zero. */
function fillIn(values: Float64Array, unsound: Uint8Array, edges: HalfEdges, memory: Memory): void {
  const { connectivity, mates } = edges;
  for (let ring = 0; ring < FILLED_RINGS && unsound.includes(1); ring++) {
    const counts = memory.zeros(Int32Array, values.length);
    for (let point = 0; point < values.length; point++) if (unsound[point]) values[point] = 0;
    for (let edge = 0; edge < mates.length; edge++) {
      if (!edges.leads(edge)) continue;
      const tail = connectivity[edge];
      const head = edges.head(edge);
      if (unsound[tail] === unsound[head]) continue;
      const taker = unsound[tail] ? tail : head;
      values[taker] += values[tail + head - taker];
      counts[taker]++;
    }
    for (let point = 0; point < values.length; point++) {
      if (counts[point] === 0) continue;
      values[point] /= counts[point];
      unsound[point] = 0;
    }
    memory.release(counts);
  }
}

/** A triangle's area, with its area vector in `vector`. Both are zero if it has a point that is not finite. */
function areaOf(xyz: Floats, { connectivity }: HalfEdges, face: number, vector: Float64Array): number {
  areaVector(xyz, connectivity, 3 * face, 3, vector);
  if (!Number.isFinite(vector[0] + vector[1] + vector[2])) vector.fill(0);
  return Math.sqrt(dot(vector, vector));
}

/** A triangle with no area has no angles either. */
function markUnsound({ connectivity, mates }: HalfEdges, face: number, unsound: Uint8Array): void {
  if (mates[3 * face] === NO_EDGE) return;
  for (let corner = 3 * face; corner < 3 * face + 3; corner++) unsound[connectivity[corner]] = 1;
}

/**
 * What the angles at a point lack of a full turn, over a third of the area around it. On a rim the angles make no
 * full turn even if the sheet is flat, so those points take the curvature beside them.
 */
export function gaussianCurvature(xyz: Floats, edges: HalfEdges, memory: Memory): Float64Array {
  const { connectivity, pointCount } = edges;
  const unsound = memory.zeros(Uint8Array, pointCount);
  for (const point of rimEdges(edges, memory)) unsound[point] = 1;
  const values = memory.zeros(Float64Array, pointCount);
  const around = memory.zeros(Float64Array, pointCount);
  const vector = scratchVector();
  for (let face = 0; 3 * face < edges.mates.length; face++) {
    const area = areaOf(xyz, edges, face, vector);
    if (area === 0) {
      markUnsound(edges, face, unsound);
      continue;
    }
    const a = connectivity[3 * face];
    const b = connectivity[3 * face + 1];
    const c = connectivity[3 * face + 2];
    const ab = squaredDistance(xyz, a, b);
    const across = squaredDistance(xyz, c, a) - squaredDistance(xyz, b, c);
    // The law of cosines gives each angle's cotangent.
    const atA = Math.PI / 2 - Math.atan((ab + across) / (4 * area));
    const atB = Math.PI / 2 - Math.atan((ab - across) / (4 * area));
    values[a] += atA;
    values[b] += atB;
    values[c] += Math.PI - atA - atB;
    around[a] += area;
    around[b] += area;
    around[c] += area;
  }
  for (let point = 0; point < pointCount; point++) {
    if (around[point] > 0) values[point] = (3 * (2 * Math.PI - values[point])) / around[point];
  }
  memory.release(around);
  fillIn(values, unsound, edges, memory);
  return values;
}

/** An edge's length times the angle by which the surface bends there, positive where it bends away from its front. */
function bendAt(xyz: Floats, edges: HalfEdges, edge: number, own: Float64Array, other: Float64Array): number {
  const tail = edges.connectivity[edge];
  const head = edges.head(edge);
  let triple = 0;
  for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
    const cross = own[u] * other[v] - own[v] * other[u];
    triple += cross * (xyz[3 * head + axis] - xyz[3 * tail + axis]);
  }
  const length = Math.sqrt(squaredDistance(xyz, tail, head));
  const sign = edges.agree(edge, edges.mates[edge]) ? 1 : -1;
  return length * Math.atan2(sign * triple, sign * length * dot(own, other));
}

/**
 * Half the mean, over the edges at a point, of the bend over a third of the area beside the edge.
 * `turns` marks the faces whose front is the side from which they run clockwise.
 */
export function meanCurvature(
  xyz: Floats,
  edges: HalfEdges,
  turns: Uint8Array,
  memory: Memory,
): Float64Array {
  const { connectivity, mates, pointCount } = edges;
  const unsound = memory.zeros(Uint8Array, pointCount);
  const values = memory.zeros(Float64Array, pointCount);
  const counts = memory.zeros(Int32Array, pointCount);
  const [own, other] = [0, 1].map(scratchVector);
  for (let face = 0; 3 * face < mates.length; face++) {
    const ownArea = areaOf(xyz, edges, face, own);
    if (ownArea === 0) markUnsound(edges, face, unsound);
    for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
      const twin = edges.twin(edge);
      if (twin < edge) continue;
      const area = ownArea + areaOf(xyz, edges, edges.faceOf(twin), other);
      const value = ((turns[face] ? -1.5 : 1.5) * bendAt(xyz, edges, edge, own, other)) / area;
      const head = edges.head(edge);
      values[connectivity[edge]] += value;
      values[head] += value;
      counts[connectivity[edge]]++;
      counts[head]++;
    }
  }
  for (let point = 0; point < pointCount; point++) values[point] /= counts[point] || 1;
  fillIn(values, unsound, edges, memory);
  return values;
}
