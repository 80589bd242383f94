// The geometry of one polygon in space, which has the points from `ids[start]` to `ids[start + size - 1]`.
import type { Floats } from "../../data/array.ts";
import { EarClipper } from "./ear-clipping.ts";

/** Writes the polygon's normal times its area to `vector`. It holds for concave and warped polygons too. */
export function areaVector(
  xyz: Floats,
  ids: ArrayLike<number>,
  start: number,
  size: number,
  vector: Float64Array,
): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let at = start + 2; at < start + size; at++) {
    const a = 3 * ids[start];
    const b = 3 * ids[at - 1];
    const c = 3 * ids[at];
    const ux = xyz[b] - xyz[a];
    const uy = xyz[b + 1] - xyz[a + 1];
    const uz = xyz[b + 2] - xyz[a + 2];
    const vx = xyz[c] - xyz[a];
    const vy = xyz[c + 1] - xyz[a + 1];
    const vz = xyz[c + 2] - xyz[a + 2];
    x += uy * vz - uz * vy;
    y += uz * vx - ux * vz;
    z += ux * vy - uy * vx;
  }
  vector[0] = x / 2;
  vector[1] = y / 2;
  vector[2] = z / 2;
}

export function squaredDistance(xyz: Floats, a: number, b: number): number {
  const x = xyz[3 * a] - xyz[3 * b];
  const y = xyz[3 * a + 1] - xyz[3 * b + 1];
  const z = xyz[3 * a + 2] - xyz[3 * b + 2];
  return x * x + y * y + z * z;
}

/** The cosine of the angle by which the path from `a` over `b` to `c` turns. */
export function turnCosine(xyz: Floats, a: number, b: number, c: number): number {
  const before = squaredDistance(xyz, a, b);
  const after = squaredDistance(xyz, b, c);
  return (squaredDistance(xyz, a, c) - before - after) / (2 * Math.sqrt(before * after));
}

/** The dot product of the normals of triangles abc and acd, each times twice its area. Negative if they fold over. */
export function agreement(xyz: Floats, a: number, b: number, c: number, d: number): number {
  // Lagrange's identity: (u x w) . (w x v) = (u . w)(w . v) - (u . v)(w . w).
  let uw = 0;
  let wv = 0;
  let uv = 0;
  let ww = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = xyz[3 * a + axis];
    const u = xyz[3 * b + axis] - origin;
    const w = xyz[3 * c + axis] - origin;
    const v = xyz[3 * d + axis] - origin;
    uw += u * w;
    wv += w * v;
    uv += u * v;
    ww += w * w;
  }
  return uw * wv - uv * ww;
}

/** The corner at which a quad's better diagonal starts: the shorter one, unless that lies outside. */
function diagonalOf(xyz: Floats, a: number, b: number, c: number, d: number): number {
  if (squaredDistance(xyz, a, c) <= squaredDistance(xyz, b, d)) return agreement(xyz, a, b, c, d) > 0 ? 0 : 1;
  return agreement(xyz, b, c, d, a) > 0 ? 1 : 0;
}

/** Cuts polygons on one set of points into triangles. */
export class PolygonTriangulator {
  readonly #xyz: Floats;
  readonly #clipper = new EarClipper();
  readonly #normal = new Float64Array(3);
  readonly #straight?: number;

  /** `straight` is that of `EarClipper.clip`. */
  constructor(xyz: Floats, straight?: number) {
    this.#straight = straight;
    this.#xyz = xyz;
  }

  /** Writes the point ids of `size - 2` triangles, wound as the polygon is, from `at` on. Returns where they end. */
  triangulate(ids: Int32Array, start: number, size: number, target: Int32Array, at: number): number {
    if (size < 3) return at;
    const end = at + 3 * (size - 2);
    if (size > (this.#straight ? 3 : 4)) {
      this.#flatten(ids, start, size);
      this.#clipper.clip(target, at, this.#straight);
      for (let to = at; to < end; to++) target[to] = ids[start + target[to]];
      return end;
    }
    const first =
      size === 4 ? diagonalOf(this.#xyz, ids[start], ids[start + 1], ids[start + 2], ids[start + 3]) : 0;
    for (let corner = first + 1; at < end; corner++) {
      target[at++] = ids[start + first];
      target[at++] = ids[start + corner];
      target[at++] = ids[start + ((corner + 1) & 3)];
    }
    return end;
  }

  /** Looks at the polygon along the axis nearest to its normal, from the side where it runs counter-clockwise. */
  #flatten(ids: Int32Array, start: number, size: number): void {
    const xyz = this.#xyz;
    const normal = this.#normal;
    areaVector(xyz, ids, start, size, normal);
    let axis = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
    if (Math.abs(normal[2]) > Math.abs(normal[axis])) axis = 2;
    const across = (axis + (normal[axis] < 0 ? 2 : 1)) % 3;
    const up = 3 - axis - across;
    this.#clipper.begin(size);
    const { x, y } = this.#clipper;
    for (let corner = 0; corner < size; corner++) {
      x[corner] = xyz[3 * ids[start + corner] + across];
      y[corner] = xyz[3 * ids[start + corner] + up];
    }
  }
}
