// Removes points by merging each into a neighbour, those first that change the shape least by the quadric error.
// No point moves, so those that are left keep their data exactly (half-edge collapses, Kobbelt et al., 1998).
import type { Memory } from "../../../data/memory.ts";
import type { BuiltCells } from "../../../kernels/cells/cell-list.ts";
import { areaVector, squaredDistance } from "../../../kernels/geometry/polygon.ts";
import { between, cross, dot, scratchVector } from "../../../kernels/math/vectors.ts";
import { creaseCosine, isSharp } from "../../../kernels/surface/creases.ts";
import { FaceNormals } from "../../../kernels/surface/face-normals.ts";
import { type HalfEdges, NO_EDGE } from "../../../kernels/surface/half-edges.ts";
import { CollapsingMesh, nextCorner } from "./collapsing-mesh.ts";
import { CostQueue } from "./cost-queue.ts";
import { Quadrics } from "./quadrics.ts";

// A cost is an area times a squared distance, so it compares with the fourth power of a length.
/** Where the surface is flat and all else is equal, short edges go first. */
const LENGTH_WEIGHT = 1e-7;
/** An outline is missed sooner than a bump. */
const RIM_WEIGHT = 10;
/** A triangle that would turn by more than 60 degrees is about to fold over. */
const FOLD_COSINE = 0.5;
/** A triangle that keeps less of its area than this has become a line, whichever way rounding turns it. */
const FLAT_SHARE = 1e-3;
/** The most neighbours that are tried for one point, which bounds the work at the centre of a large fan. */
const MOST_TRIES = 12;

export interface DecimationRules {
  /** It stops once no more triangles than this are left. */
  readonly goal: number;
  /** Marks the points that must stay. */
  readonly pinned: Uint8Array;
  readonly featureAngle: number;
  readonly preserveTopology: boolean;
}

/** The planes of each point's triangles by area, and planes that stand upright on its rims and creases. */
function surfaceQuadrics(
  xyz: Float64Array,
  edges: HalfEdges,
  featureAngle: number,
  memory: Memory,
): Quadrics {
  const { connectivity, pointCount } = edges;
  const quadrics = new Quadrics(pointCount, xyz, memory);
  const normals = new FaceNormals(xyz, edges, memory);
  const cosine = creaseCosine(featureAngle);
  const [area, normal, side, upright] = [0, 1, 2, 3].map(scratchVector);
  for (let first = 0; first < connectivity.length; first += 3) {
    areaVector(xyz, connectivity, first, 3, area);
    const weight = 1 / Math.sqrt(dot(area, area));
    for (let edge = first; edge < first + 3; edge++) {
      const tail = connectivity[edge];
      quadrics.addPlane(tail, tail, area, weight);
      const isRim = edges.twin(edge) === NO_EDGE;
      if (!isRim && !isSharp(edges, normals, edge, cosine)) continue;
      const head = edges.head(edge);
      cross(between(xyz, tail, head, side), normals.read(first / 3, normal), upright);
      quadrics.addPlane(tail, tail, upright, isRim ? RIM_WEIGHT : 1);
      quadrics.addPlane(head, tail, upright, isRim ? RIM_WEIGHT : 1);
    }
  }
  return quadrics;
}

class Decimation {
  readonly #queue: CostQueue;
  /** The error that each point already stands for. */
  readonly #residuals: Float64Array;
  /** What it costs to merge the visited point into each of its ring. */
  #costs = new Float64Array(64);
  readonly #vectors = [0, 1, 2, 3].map(scratchVector);

  constructor(
    readonly mesh: CollapsingMesh,
    readonly quadrics: Quadrics,
    readonly rules: DecimationRules,
    memory: Memory,
  ) {
    this.#queue = new CostQueue(rules.pinned.length, memory);
    this.#residuals = memory.zeros(Float64Array, rules.pinned.length);
  }

  /** A point waits under the cost that it last had, and is priced again when its turn comes. */
  run(): void {
    const { pinned, goal } = this.rules;
    for (let point = 0; point < pinned.length; point++) if (!pinned[point]) this.#queue.push(point, 0);
    while (this.mesh.triangleCount > goal) {
      const point = this.#queue.pop();
      if (point < 0) return;
      this.mesh.visit(point);
      this.#price(point);
      this.#consider(point);
    }
  }

  #price(point: number): void {
    const { ring } = this.mesh;
    if (ring.length > this.#costs.length) this.#costs = new Float64Array(2 * ring.length);
    for (let at = 0; at < ring.length; at++) {
      const target = ring.values[at];
      const length = squaredDistance(this.quadrics.xyz, point, target);
      const error = this.quadrics.errorAt(point, target) + this.#residuals[target];
      this.#costs[at] = Math.max(error, 0) + LENGTH_WEIGHT * length * length;
    }
  }

  /** The place in the ring of the least cost that is finite, or -1. */
  #cheapest(): number {
    let best = -1;
    for (let at = 0, least = Infinity; at < this.mesh.ring.length; at++) {
      if (!(this.#costs[at] < least)) continue;
      least = this.#costs[at];
      best = at;
    }
    return best;
  }

  /** Collapses the visited point if that is due, and otherwise lets it wait until it is. */
  #consider(point: number): void {
    const { values: ring } = this.mesh.ring;
    const first = this.#cheapest();
    if (first < 0) return;
    const firstCost = this.#costs[first];
    let cost = firstCost;
    for (let at = first, tries = 1; this.#queue.isDue(cost); tries++) {
      if (this.#isSound(point, ring[at])) {
        this.#collapse(point, ring[at]);
        return;
      }
      this.#costs[at] = Infinity;
      at = tries < MOST_TRIES ? this.#cheapest() : -1;
      cost = at < 0 ? Infinity : this.#costs[at];
    }
    if (cost === Infinity && !this.rules.preserveTopology) {
      // Only force is left. It is due once the error elsewhere is as large as all that it could spoil.
      cost = firstCost + this.#reach(point) ** 2;
      if (this.#queue.isDue(cost)) {
        this.#collapse(point, ring[first]);
        this.mesh.removeFlaps(ring[first]);
        return;
      }
    }
    if (cost < Infinity) this.#queue.push(point, cost);
  }

  /** The squared length of the visited point's longest edge. */
  #reach(point: number): number {
    const { ring } = this.mesh;
    let reach = 0;
    for (let at = 0; at < ring.length; at++) {
      reach = Math.max(reach, squaredDistance(this.quadrics.xyz, point, ring.values[at]));
    }
    return reach;
  }

  #isSound(point: number, target: number): boolean {
    const { ring, shared } = this.mesh;
    let rims = 0;
    for (let at = 0; at < ring.length; at++) if (shared[ring.values[at]] !== 2) rims++;
    const staysOnRim = rims === 0 || (rims === 2 && shared[target] !== 2);
    return staysOnRim && !this.#folds(point, target) && this.mesh.keepsTopology(target);
  }

  #folds(point: number, target: number): boolean {
    const { corners, fan } = this.mesh;
    const { xyz } = this.quadrics;
    const [base, side, before, after] = this.#vectors;
    for (let at = 0; at < fan.length; at++) {
      const second = nextCorner(fan.values[at]);
      const a = corners[second];
      const b = corners[nextCorner(second)];
      if (a === target || b === target) continue;
      between(xyz, a, b, base);
      cross(base, between(xyz, a, point, side), before);
      cross(base, between(xyz, a, target, side), after);
      const was = Math.sqrt(dot(before, before));
      const becomes = Math.sqrt(dot(after, after));
      if (becomes < FLAT_SHARE * was || dot(before, after) < FOLD_COSINE * was * becomes) return true;
    }
    return false;
  }

  #collapse(point: number, target: number): void {
    const { ring } = this.mesh;
    this.#residuals[target] += this.quadrics.errorAt(point, target);
    this.quadrics.merge(point, target);
    this.mesh.collapse(point, target);
    // A neighbour that had no sound collapse may have one now.
    for (let at = 0; at < ring.length; at++) {
      if (!this.rules.pinned[ring.values[at]]) this.#queue.push(ring.values[at], 0);
    }
  }
}

/**
 * The triangles that are left, on the same points. `xyz` should lie near the origin, and no triangle name a point twice.
 * It releases `edges`.
 */
export function decimate(
  xyz: Float64Array,
  triangles: BuiltCells,
  edges: HalfEdges,
  rules: DecimationRules,
  memory: Memory,
): BuiltCells {
  const quadrics = surfaceQuadrics(xyz, edges, rules.featureAngle, memory);
  edges.release(memory);
  const mesh = new CollapsingMesh(triangles, edges.pointCount, memory);
  new Decimation(mesh, quadrics, rules, memory).run();
  return mesh.finish(memory);
}
