// The faces of solids. Each answer depends only on where a face's points lie, and not on where its list starts or which
// way it runs. So the cells on its two sides agree, even in other blocks or on other ranks.
import type { Floats } from "../../data/array.ts";
import { areaVector, PolygonTriangulator, squaredDistance } from "./polygon.ts";

/** A corner whose turn has a smaller sine is straight, as a hanging node is but for rounding. */
const STRAIGHT = 1e-4;

/** A triangle with a smaller squared sine is a sliver, whose normal means nothing. */
const SLIVER = 1e-6;

const normal = new Float64Array(3);

/** Twice the area of a triangle as seen against a vector, times that vector's length. Negative if it runs clockwise. */
export function turnOf(xyz: Floats, a: number, b: number, c: number, vector: Float64Array): number {
  let turn = 0;
  for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) {
    const forth = (xyz[3 * b + y] - xyz[3 * a + y]) * (xyz[3 * c + z] - xyz[3 * a + z]);
    turn += vector[x] * (forth - (xyz[3 * b + z] - xyz[3 * a + z]) * (xyz[3 * c + y] - xyz[3 * a + y]));
  }
  return turn;
}

/** Whether a polygon clearly turns the wrong way at some corner. */
export function isConcave(xyz: Floats, ring: readonly number[]): boolean {
  areaVector(xyz, ring, 0, ring.length, normal);
  const least = STRAIGHT * Math.hypot(...normal);
  // A repeated point would hide the turn that is made there.
  const corners = ring.filter((id, at) => squaredDistance(xyz, id, ring[(at + 1) % ring.length]) > 0);
  return corners.some((a, at) => {
    const [b, c] = [1, 2].map((step) => corners[(at + step) % corners.length]);
    const lengths = Math.sqrt(squaredDistance(xyz, a, b) * squaredDistance(xyz, b, c));
    return turnOf(xyz, a, b, c, normal) < -least * lengths;
  });
}

/** Orders points by x, then y, then z. Negative if `a` comes first. */
function comparePoints(xyz: Floats, a: number, b: number): number {
  return xyz[3 * a] - xyz[3 * b] || xyz[3 * a + 1] - xyz[3 * b + 1] || xyz[3 * a + 2] - xyz[3 * b + 2];
}

/** The triangles of a polygon, wound as it is. */
export function trianglesIn(xyz: Floats, ring: readonly number[]): number[][] {
  const { length } = ring;
  // It is walked from its lowest corner towards the lower neighbour.
  const first = ring.indexOf(ring.reduce((lowest, id) => (comparePoints(xyz, id, lowest) < 0 ? id : lowest)));
  const step = (count: number): number => ring[(first + length + count) % length];
  const way = comparePoints(xyz, step(1), step(-1)) < 0 ? 1 : -1;
  const walk = Int32Array.from(ring.map((_, at) => step(way * at)));
  const ids = new Int32Array(3 * length);
  new PolygonTriangulator(xyz, SLIVER).triangulate(walk, 0, length, ids, 0);
  return ring.slice(2).map((_, at) => [ids[3 * at + 1 - way], ids[3 * at + 1], ids[3 * at + 1 + way]]);
}
