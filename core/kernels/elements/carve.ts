// Fills a solid of any shape with tetrahedra, and keeps the triangles of its boundary, so that its neighbours still fit.
// A front advances from them (Löhner and Parikh, 1988). Some solids cannot be filled on their own points
// (Schönhardt, 1928), so where the front is stuck, a point is added inside.
import { boxVolume } from "../cells/form.kernel.ts";
import { deepestPoint } from "../geometry/deepest-point.ts";
import { areaVector, squaredDistance } from "../geometry/polygon.ts";
import { scramble } from "../math/scramble.kernel.ts";
import { Tetrahedron } from "./tetrahedron.ts";

/** Counter-clockwise from outside of what is left to fill. */
type Triangle = readonly number[];

export interface Filling {
  /** For each added point, the weights of the solid's own. Their numbers go on from those. */
  readonly added: readonly (readonly number[])[];
  /** Four corners for each tetrahedron. */
  readonly corners: readonly number[];
}

/** The work grows with the cube of this. */
export const MOST_TRIANGLES = 1000;
const MOST_ADDED = 24;
const ATTEMPTS = 8;
/** The places that are tried for a point that sees only a part of the front. */
const TRIALS = 24;
/** A tetrahedron that is lower than this share of the solid's thickness is flat. Each attempt allows a third as much. */
const FLAT = 3e-3;

const hasEdge = (triangle: Triangle, from: number, to: number): boolean =>
  triangle.includes(from) && triangle[(triangle.indexOf(from) + 1) % 3] === to;

/** The triangles that hang together with the first. */
function cavityOf(front: readonly Triangle[]): Triangle[] {
  const cavity = new Set(front.slice(0, 1));
  for (const [a, b, c] of cavity)
    for (const other of front)
      if (hasEdge(other, b, a) || hasEdge(other, c, b) || hasEdge(other, a, c)) cavity.add(other);
  return [...cavity];
}

class Front implements Filling {
  readonly added: number[][] = [];
  readonly corners: number[] = [];
  readonly #triangles: Triangle[] = [];
  readonly #xyz: Float64Array;
  readonly #size: number;
  readonly #least: number;
  readonly #tetrahedron: Tetrahedron;
  readonly #normal = new Float64Array(3);
  #seed: number;

  constructor(xyz: Float64Array, size: number, triangles: readonly Triangle[], seed: number) {
    this.#size = size;
    this.#seed = seed << 20;
    this.#xyz = new Float64Array(3 * (size + MOST_ADDED + 1));
    for (let at = 0; at < 3 * size; at++) this.#xyz[at] = xyz[at] - xyz[at % 3];
    for (const triangle of triangles) this.#toggle(triangle);
    const volume = triangles.reduce((sum, triangle) => sum + this.#volume(triangle, 0), 0);
    const area = triangles.reduce((sum, triangle) => sum + this.#area(triangle), 0);
    this.#least = (FLAT * volume) / area / 3 ** seed;
    this.#tetrahedron = new Tetrahedron(this.#xyz);
  }

  /** False if it gives up. */
  fill(): boolean {
    if (this.#fillCavity()) return this.#triangles.length === 0 || this.fill();
    while (this.#triangles.length > 0) {
      if (this.#advance()) continue;
      if (this.added.length === MOST_ADDED || !(this.#fillCavity() || this.#fillPart())) return false;
    }
    return true;
  }

  #random(): number {
    return (scramble(++this.#seed) >>> 0) / 2 ** 32;
  }

  #volume([a, b, c]: Triangle, apex: number): number {
    return boxVolume(this.#xyz, a, c, b, apex);
  }

  #area(triangle: Triangle): number {
    areaVector(this.#xyz, triangle, 0, 3, this.#normal);
    return Math.hypot(...this.#normal);
  }

  /** Adds a triangle to the front, unless it closes one that is there. */
  #toggle([a, b, c]: Triangle): void {
    const twin = this.#triangles.findIndex((other) => hasEdge(other, b, a) && other.includes(c));
    if (twin < 0) this.#triangles.push([a, b, c]);
    else this.#triangles.splice(twin, 1);
  }

  #addCone([a, b, c]: Triangle, apex: number): void {
    this.corners.push(a, c, b, apex);
    for (const face of [
      [a, c, b],
      [a, b, apex],
      [b, c, apex],
      [c, a, apex],
    ])
      this.#toggle(face);
  }

  #fits(base: Triangle, apex: number): boolean {
    return (
      this.#volume(base, apex) > this.#least * this.#area(base) &&
      this.#tetrahedron.set(base, apex).isClearOf(this.#triangles)
    );
  }

  /** Takes a tetrahedron off each triangle that has room for one, to the nearest point that it can reach. */
  #advance(): boolean {
    const before = this.corners.length;
    const points = [...new Set(this.#triangles.flat())];
    const order = this.#triangles
      .map((base) => ({ base, rank: this.#random() }))
      .sort((p, q) => p.rank - q.rank);
    for (const { base } of order) {
      if (!this.#triangles.includes(base)) continue;
      const reach = (point: number): number =>
        base.reduce((sum, corner) => sum + squaredDistance(this.#xyz, corner, point), 0);
      const apex = points
        .filter((point) => this.#volume(base, point) > 0)
        .sort((p, q) => reach(p) - reach(q))
        .find((point) => this.#fits(base, point));
      if (apex !== undefined) this.#addCone(base, apex);
    }
    return this.corners.length > before;
  }

  /** Puts the next point at a weighted mean of others, and gives its weights. It is not added yet. */
  #place(points: readonly number[], shares: readonly number[]): number[] {
    const [xyz, size] = [this.#xyz, this.#size];
    const weights = new Array<number>(size).fill(0);
    for (const [at, point] of points.entries()) {
      if (point < size) weights[point] += shares[at];
      else
        for (const [own, weight] of this.added[point - size].entries()) weights[own] += shares[at] * weight;
    }
    for (let axis = 0; axis < 3; axis++)
      xyz[3 * (size + this.added.length) + axis] = weights.reduce(
        (sum, weight, own) => sum + weight * xyz[3 * own + axis],
        0,
      );
    return weights;
  }

  /** Fills one cavity from a point that sees all of it, if there is one. */
  #fillCavity(): boolean {
    const cavity = cavityOf(this.#triangles);
    const points = [...new Set(cavity.flat())];
    if (points.length === 0 || this.added.length === MOST_ADDED) return false;
    const apex = this.#size + this.added.length;
    const weights = this.#place(points, deepestPoint(this.#xyz, cavity, points));
    if (!cavity.every((base) => this.#fits(base, apex))) return false;
    this.added.push(weights);
    for (const base of cavity) this.#addCone(base, apex);
    return true;
  }

  /** Adds a point that sees many of a cavity's triangles, and fills the cones under those. */
  #fillPart(): boolean {
    const cavity = cavityOf(this.#triangles);
    const apex = this.#size + this.added.length;
    let best: { weights: number[]; seen: Triangle[] } = { weights: [], seen: [] };
    for (let trial = 0; trial < TRIALS; trial++) {
      // The triangles around a corner or an edge, and what can be seen from the deepest place behind those.
      const start = cavity[Math.floor(this.#random() * cavity.length)].slice(trial % 3);
      const near = cavity.filter((base) => base.some((corner) => start.includes(corner)));
      const points = [...new Set(near.flat())];
      const weights = this.#place(points, deepestPoint(this.#xyz, near, points));
      const seen = cavity.filter((base) => this.#fits(base, apex));
      if (seen.length > best.seen.length) best = { weights, seen };
    }
    if (best.seen.length === 0) return false;
    this.added.push(this.#place([...best.weights.keys()], best.weights));
    for (const base of best.seen) this.#addCone(base, apex);
    return true;
  }
}

/** Nothing for a boundary that passes through itself, or has more than `MOST_TRIANGLES`. */
export function carve(xyz: Float64Array, size: number, triangles: readonly Triangle[]): Filling | undefined {
  for (let attempt = 0; attempt < ATTEMPTS && triangles.length <= MOST_TRIANGLES; attempt++) {
    const front = new Front(xyz, size, triangles, attempt);
    if (front.fill()) return front;
  }
  return undefined;
}
