// Tells whether a new tetrahedron fits among triangles: it may meet each only in the corners and edges that they share.
import { boxVolume } from "../cells/form.kernel.ts";

/** What comes this near, in barycentric coordinates, touches. So points that are coplanar but for rounding count as such. */
const NEAR = 1e-5;

/** What is left of a polygon, a segment or a point where one barycentric coordinate is not negative. */
function within(places: readonly number[][], face: number): number[][] {
  return places.flatMap((from, at) => {
    const to = places[(at + 1) % places.length];
    const [a, b] = [from[face] + NEAR, to[face] + NEAR];
    const crossing = a < 0 === b < 0 ? [] : [from.map((value, k) => value + ((to[k] - value) * a) / (a - b))];
    return a < 0 ? crossing : [from, ...crossing];
  });
}

export class Tetrahedron {
  readonly #xyz: Float64Array;
  #corners: readonly number[] = [];
  /** The barycentric coordinates of each point that has been asked for. */
  #known: number[][] = [];

  constructor(xyz: Float64Array) {
    this.#xyz = xyz;
  }

  set(base: readonly number[], apex: number): this {
    this.#corners = [...base, apex];
    this.#known = [];
    return this;
  }

  isClearOf(triangles: readonly (readonly number[])[]): boolean {
    return !triangles.some((triangle) => this.#meets(triangle));
  }

  #coordinatesOf(point: number): number[] {
    if (this.#known[point]) return this.#known[point];
    const xyz = this.#xyz;
    const [a, b, c, d] = this.#corners;
    const whole = boxVolume(xyz, a, b, c, d);
    this.#known[point] = [
      boxVolume(xyz, b, d, c, point) / whole,
      boxVolume(xyz, a, c, d, point) / whole,
      boxVolume(xyz, a, d, b, point) / whole,
      boxVolume(xyz, a, b, c, point) / whole,
    ];
    return this.#known[point];
  }

  /** Whether the triangle has a place in the tetrahedron beyond what their common corners span. */
  #meets(triangle: readonly number[]): boolean {
    const corners = this.#corners;
    const own = triangle.filter((point) => !corners.includes(point));
    if (own.length === 0) return false;
    // Beside a common corner, only the faces through that corner can keep the two apart.
    const bounds = [0, 1, 2, 3].filter((corner) => !triangle.includes(corners[corner]));
    const places = own.map((point) => this.#coordinatesOf(point));
    if (bounds.some((face) => places.every((place) => place[face] < -NEAR))) return false;
    return bounds.reduce(within, places).length > 0;
  }
}
