// Delaunay tetrahedra by incremental insertion (Bowyer, 1981; Watson, 1981). Each face of the hull is joined to a
// point at infinity, so the hull is exact. With exact signs, and only strict conflicts counted, no tetrahedron is
// ever flat, however many points share a plane or a sphere.
import type { Floats } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { sortForInsertion } from "./insertion-order.ts";
import { areCollinear, isInSphere, orientation } from "./predicates.ts";

const INFINITE = -1;
/** Stands in the first corner of a tetrahedron that is free for reuse. */
const FREE = -2;
/** For each corner, the other three, counter-clockwise when seen from it. */
const OPPOSITE = Int8Array.of(1, 3, 2, 0, 2, 3, 0, 3, 1, 0, 1, 2);
/** Points in general position make under 7 each. Only a few arrangements, such as two skew lines, make far more. */
const MOST_PER_POINT = 24;
const MOST_BESIDES = 2 ** 22;

/** A slot is `4 * tetrahedron + corner`. It stands both for that corner and for the face opposite. */
class Triangulation {
  /** The point in each slot. */
  readonly corners: IntList;
  /** For each slot, the slot of the same face in the neighbour. */
  readonly #twins: IntList;
  /** For each tetrahedron: `2 * point + 1` if it conflicts with that point, `2 * point` if it was found not to. */
  readonly #verdicts: IntList;
  readonly #free: IntList;
  readonly #cavity: IntList;
  readonly #walls: IntList;
  readonly #xyz: Float64Array;
  #latest = 0;
  #chance = 1;

  /** Starts from points 0 to 3, which must have a positive orientation. */
  constructor(xyz: Float64Array, memory: Memory) {
    const expected = 64 + 7 * (xyz.length / 3);
    this.#xyz = xyz;
    this.corners = new IntList(memory, 4 * expected);
    this.#twins = new IntList(memory, 4 * expected);
    this.#verdicts = new IntList(memory, expected);
    this.#free = new IntList(memory);
    this.#cavity = new IntList(memory);
    this.#walls = new IntList(memory);
    const hull = [0, 3, 6, 9].map((at) => [OPPOSITE[at], OPPOSITE[at + 2], OPPOSITE[at + 1], INFINITE]);
    const first = [[0, 1, 2, 3], ...hull];
    for (const points of first) this.corners.values.set(points, 4 * this.#allocate());
    for (const [slot, point] of first.flat().entries()) {
      const neighbour = first.findIndex((points) => !points.includes(point));
      const apex = first[neighbour].findIndex((other) => !first[slot >> 2].includes(other));
      this.#twins.values[slot] = 4 * neighbour + apex;
    }
  }

  /** The corners of all tetrahedra, those at infinity and the free ones too. Call it last. */
  finish(memory: Memory): Int32Array {
    memory.release(this.#twins.values);
    memory.release(this.#verdicts.values);
    return this.corners.finish();
  }

  /** The point must differ from all before it. */
  insert(point: number): void {
    this.#findCavity(this.#walkTo(point), point);
    const walls = this.#walls;
    for (let at = 0; at < walls.length; at++) this.#raise(walls.values[at], point);
    for (let at = 0; at < walls.length; at++) this.#link(walls.values[at], point);
    for (let at = 0; at < this.#cavity.length; at++) {
      this.corners.values[4 * this.#cavity.values[at]] = FREE;
      this.#free.push(this.#cavity.values[at]);
    }
  }

  #allocate(): number {
    if (this.#free.length > 0) return this.#free.values[--this.#free.length];
    if (this.#verdicts.length > MOST_BESIDES + (MOST_PER_POINT * this.#xyz.length) / 3) {
      throw new CatalyzeError(
        `These points make over ${MOST_PER_POINT} tetrahedra each, as points along curves do.`,
        {
          remedy: 'Thin them out with MaskPoints, or raise "tolerance".',
        },
      );
    }
    for (let corner = 0; corner < 4; corner++) {
      this.corners.push(FREE);
      this.#twins.push(0);
    }
    this.#verdicts.push(0);
    return this.#verdicts.length - 1;
  }

  /** The slot of a point in a tetrahedron, or -1. */
  #slotOf(tetrahedron: number, point: number): number {
    const corners = this.corners.values;
    for (let slot = 4 * tetrahedron; slot < 4 * tetrahedron + 4; slot++)
      if (corners[slot] === point) return slot;
    return -1;
  }

  /** Positive if a point lies on the same side of a slot's face as the slot's corner. */
  #side(slot: number, point: number): number {
    const corners = this.corners.values;
    const first = slot & ~3;
    const at = 3 * (slot & 3);
    const a = corners[first + OPPOSITE[at]];
    const b = corners[first + OPPOSITE[at + 1]];
    const c = corners[first + OPPOSITE[at + 2]];
    return orientation(this.#xyz, a, b, c, point);
  }

  /**
   * A tetrahedron that conflicts with a point. The walk tries faces from a random one on, so that it cannot go round
   * in circles (Devillers, Pion and Teillaud, 2002).
   */
  #walkTo(point: number): number {
    const twins = this.#twins.values;
    const outer = this.#slotOf(this.#latest, INFINITE);
    let tetrahedron = outer < 0 ? this.#latest : twins[outer] >> 2;
    for (let entry = -1; ; ) {
      this.#chance = (Math.imul(this.#chance, 1664525) + 1013904223) | 0;
      let exit = -1;
      for (let turn = 0; turn < 4 && exit < 0; turn++) {
        const slot = 4 * tetrahedron + (((this.#chance >>> 30) + turn) & 3);
        if (slot !== entry && this.#side(slot, point) < 0) exit = slot;
      }
      if (exit < 0) return tetrahedron;
      entry = twins[exit];
      tetrahedron = entry >> 2;
      if (this.corners.values[entry] === INFINITE) return tetrahedron;
    }
  }

  /** The sphere of a tetrahedron at infinity is the open half-space beyond the hull, and its face's open disc. */
  #conflicts(tetrahedron: number, point: number): boolean {
    const corners = this.corners.values;
    const a = corners[4 * tetrahedron];
    const b = corners[4 * tetrahedron + 1];
    const c = corners[4 * tetrahedron + 2];
    const d = corners[4 * tetrahedron + 3];
    if ((a | b | c | d) >= 0) return isInSphere(this.#xyz, a, b, c, d, point);
    const outer = this.#slotOf(tetrahedron, INFINITE);
    const side = this.#side(outer, point);
    return side === 0 ? this.#conflicts(this.#twins.values[outer] >> 2, point) : side > 0;
  }

  /** Collects the tetrahedra that conflict with a point, and their slots that face the others. */
  #findCavity(seed: number, point: number): void {
    const cavity = this.#cavity;
    const twins = this.#twins.values;
    const verdicts = this.#verdicts.values;
    cavity.length = 0;
    this.#walls.length = 0;
    cavity.push(seed);
    verdicts[seed] = 2 * point + 1;
    for (let at = 0; at < cavity.length; at++) {
      for (let slot = 4 * cavity.values[at], end = slot + 4; slot < end; slot++) {
        const neighbour = twins[slot] >> 2;
        if (verdicts[neighbour] >> 1 !== point) {
          const conflicts = this.#conflicts(neighbour, point);
          verdicts[neighbour] = 2 * point + (conflicts ? 1 : 0);
          if (conflicts) cavity.push(neighbour);
        }
        if (verdicts[neighbour] === 2 * point) this.#walls.push(slot);
      }
    }
  }

  /** Joins a wall to the point: a copy of the old tetrahedron with one corner moved. The old slot then leads to it. */
  #raise(wall: number, point: number): void {
    this.#latest = this.#allocate();
    const corners = this.corners.values;
    const twins = this.#twins.values;
    const first = 4 * this.#latest;
    const base = first + (wall & 3);
    for (let corner = 0; corner < 4; corner++) {
      corners[first + corner] = corners[(wall & ~3) + corner];
      twins[first + corner] = -1;
    }
    corners[base] = point;
    twins[base] = twins[wall];
    twins[twins[wall]] = base;
    twins[wall] = base;
  }

  /** Finds the new neighbours of a wall's new tetrahedron, by turning about each edge through the cavity. */
  #link(wall: number, point: number): void {
    const corners = this.corners.values;
    const twins = this.#twins.values;
    const verdicts = this.#verdicts.values;
    const first = twins[wall] & ~3;
    for (let corner = 0; corner < 4; corner++) {
      if (twins[first + corner] >= 0) continue;
      let behind = wall;
      let next = twins[(wall & ~3) + corner];
      while (verdicts[next >> 2] === 2 * point + 1) {
        const exit = this.#slotOf(next >> 2, corners[behind]);
        behind = next;
        next = twins[exit];
      }
      const twin = (next & ~3) + (behind & 3);
      twins[first + corner] = twin;
      twins[twin] = first + corner;
    }
  }
}

/** Moves four points of positive orientation to the front. False if all lie in a plane. */
function bringSimplexForward(xyz: Float64Array, ids: Int32Array): boolean {
  function bring(to: number, from: number): boolean {
    if (from < 0) return false;
    const position = xyz.slice(3 * to, 3 * to + 3);
    xyz.copyWithin(3 * to, 3 * from, 3 * from + 3).set(position, 3 * from);
    [ids[to], ids[from]] = [ids[from], ids[to]];
    return true;
  }
  return (
    ids.length >= 4 &&
    bring(
      2,
      ids.findIndex((_, at) => !areCollinear(xyz, 0, 1, at)),
    ) &&
    bring(
      3,
      ids.findIndex((_, at) => orientation(xyz, 0, 1, 2, at) !== 0),
    ) &&
    (orientation(xyz, 0, 1, 2, 3) > 0 || bring(0, 1))
  );
}

/**
 * Four point ids for each tetrahedron, in VTK's orientation, or none if the points lie in a plane.
 * `sites` names distinct, finite points, and is reordered.
 */
export function delaunayTetrahedra(points: Floats, sites: Int32Array, memory: Memory): Int32Array {
  sortForInsertion(points, sites);
  const xyz = memory.empty(Float64Array, 3 * sites.length);
  for (let at = 0; at < sites.length; at++) {
    for (let axis = 0; axis < 3; axis++) xyz[3 * at + axis] = points[3 * sites[at] + axis];
  }
  if (!bringSimplexForward(xyz, sites)) return new Int32Array(0);
  const triangulation = new Triangulation(xyz, memory);
  for (let point = 4; point < sites.length; point++) triangulation.insert(point);
  const corners = triangulation.finish(memory);
  let length = 0;
  for (let at = 0; at < corners.length; at += 4) {
    if ((corners[at] | corners[at + 1] | corners[at + 2] | corners[at + 3]) < 0) continue;
    for (let corner = 0; corner < 4; corner++) corners[length++] = sites[corners[at + corner]];
  }
  return corners.subarray(0, length);
}
