import { lengthOf } from "../../../data/counts.ts";
import type { Memory } from "../../../data/memory.ts";
import type { BuiltCells } from "../../../kernels/cells/cell-list.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { copyIds, filterCells } from "../../../kernels/surface/parts.ts";

const GONE = -1;
/** A target with more triangles than this is not examined: each of its neighbours would walk them all. */
const MOST_EXAMINED = 256;

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** Triangles whose points can be merged into their neighbours. `visit` a point, then ask about it or collapse it. */
export class CollapsingMesh {
  /** The point at each corner, three to a triangle. */
  readonly corners: Int32Array;
  triangleCount: number;
  /** The corners at the visited point. */
  readonly fan: IntList;
  /** Its neighbours. */
  readonly ring: IntList;
  /** For each point, the number of triangles that it shares with the visited one. */
  readonly shared: Int32Array;

  readonly #triangles: BuiltCells;
  /** The corners at each point, as linked lists. Those of removed triangles are unlinked when they are next met. */
  readonly #firsts: Int32Array;
  readonly #links: Int32Array;
  /** Marks the neighbours of a target with the number of the question about it. */
  readonly #asked: Int32Array;
  #question = 0;
  /** The corners at a target. */
  readonly #around: IntList;

  constructor(triangles: BuiltCells, pointCount: number, memory: Memory) {
    this.#triangles = triangles;
    this.corners = copyIds(triangles.connectivity, memory);
    this.triangleCount = lengthOf(triangles);
    this.fan = new IntList(memory);
    this.ring = new IntList(memory);
    this.#around = new IntList(memory);
    this.shared = memory.zeros(Int32Array, pointCount);
    this.#asked = memory.zeros(Int32Array, pointCount);
    this.#firsts = memory.empty(Int32Array, pointCount).fill(-1);
    this.#links = memory.empty(Int32Array, this.corners.length);
    for (let corner = 0; corner < this.corners.length; corner++) this.#link(corner, this.corners[corner]);
  }

  visit(point: number): void {
    const { corners, fan, ring, shared } = this;
    for (let at = 0; at < ring.length; at++) shared[ring.values[at]] = 0;
    ring.length = 0;
    this.#listCorners(point, fan, corners.length);
    for (let at = 0; at < fan.length; at++) {
      const second = nextCorner(fan.values[at]);
      const third = nextCorner(second);
      if (shared[corners[second]]++ === 0) ring.push(corners[second]);
      if (shared[corners[third]]++ === 0) ring.push(corners[third]);
    }
  }

  /**
   * Whether merging the visited point into `target` leaves the topology as it is: the two must share no neighbours
   * but those across their edge (the link condition of Dey et al., 1999), and must not be all that is left of a patch.
   */
  keepsTopology(target: number): boolean {
    const { corners, shared } = this;
    const around = this.#around;
    if (!this.#listCorners(target, around, MOST_EXAMINED)) return false;
    const question = ++this.#question;
    let common = 0;
    let neighbours = 0;
    for (let at = 0; at < around.length; at++) {
      const corner = around.values[at];
      for (let other = nextCorner(corner); other !== corner; other = nextCorner(other)) {
        const point = corners[other];
        if (this.#asked[point] === question) continue;
        this.#asked[point] = question;
        neighbours++;
        if (shared[point] > 0) common++;
      }
    }
    return common === shared[target] && Math.max(neighbours, this.ring.length) > common + 1;
  }

  /** Merges the visited point into a neighbour. The triangles on their edge vanish. */
  collapse(point: number, target: number): void {
    const { corners, fan } = this;
    for (let at = 0; at < fan.length; at++) {
      const corner = fan.values[at];
      const second = nextCorner(corner);
      if (corners[second] === target || corners[nextCorner(second)] === target) this.#remove(corner);
      else this.#link(corner, target);
    }
    this.#firsts[point] = -1;
  }

  /** After a collapse that changed the topology, removes each moved triangle that now lies on another, with that one. */
  removeFlaps(target: number): void {
    const { corners, fan } = this;
    const around = this.#around;
    this.#listCorners(target, around, fan.length + MOST_EXAMINED);
    for (let at = 0; at < fan.length; at++) {
      const moved = fan.values[at];
      if (corners[moved] === GONE) continue;
      const a = corners[nextCorner(moved)];
      const b = corners[nextCorner(nextCorner(moved))];
      for (let other = 0; other < around.length; other++) {
        const corner = around.values[other];
        const c = corners[nextCorner(corner)];
        const d = corners[nextCorner(nextCorner(corner))];
        if (corner === moved || !((a === c && b === d) || (a === d && b === c))) continue;
        this.#remove(moved);
        this.#remove(corner);
        break;
      }
    }
  }

  /** The triangles that are left, with their sources. */
  finish(memory: Memory): BuiltCells {
    const { corners } = this;
    return filterCells(
      { ...this.#triangles, connectivity: corners },
      (face) => corners[3 * face] !== GONE,
      memory,
    );
  }

  /** Lists up to `most` of the corners at a point, and tells whether those are all. */
  #listCorners(point: number, list: IntList, most: number): boolean {
    const links = this.#links;
    list.length = 0;
    for (let corner = this.#firsts[point], before = -1; corner >= 0; corner = links[corner]) {
      if (this.corners[corner] === GONE) {
        if (before < 0) this.#firsts[point] = links[corner];
        else links[before] = links[corner];
        continue;
      }
      if (list.length === most) return false;
      before = corner;
      list.push(corner);
    }
    return true;
  }

  #link(corner: number, point: number): void {
    this.corners[corner] = point;
    this.#links[corner] = this.#firsts[point];
    this.#firsts[point] = corner;
  }

  #remove(corner: number): void {
    const first = corner - (corner % 3);
    for (let at = first; at < first + 3; at++) this.corners[at] = GONE;
    this.triangleCount--;
  }
}
