// Finds the place on a set of triangles that is nearest to a position, by branch and bound in a tree of boxes.
import type { Memory } from "../../data/memory.ts";
import { everyId } from "../ids/id-lists.ts";
import { partition } from "../math/partition.ts";
import { between, cross, dot, scratchVector } from "../math/vectors.ts";

const LEAF_SIZE = 8;

/** A triangle with two equal corners stands for a segment, and one with three for a point. */
export class NearestPlace {
  /** What `find` found. */
  readonly place = scratchVector();
  /** Nine coordinates for each triangle. */
  readonly #corners: Float64Array;
  readonly #order: Int32Array;
  /** The three least and the three greatest coordinates under each node. Node n has the children 2n + 1 and 2n + 2. */
  readonly #boxes: Float64Array;
  #position: Float64Array = scratchVector();
  /** The squared distance from the position to `place`. */
  #least = 0;
  readonly #edge = scratchVector();
  readonly #arm = scratchVector();
  readonly #normal = scratchVector();
  readonly #turn = scratchVector();

  /** The coordinates must be finite. */
  constructor(corners: Float64Array, memory: Memory) {
    const count = corners.length / 9;
    this.#corners = corners;
    this.#order = everyId(count, memory);
    this.#boxes = memory.empty(Float64Array, 6 * 4 * (Math.ceil(count / LEAF_SIZE) + 1));
    this.#build(0, 0, count);
  }

  /** False if nothing lies within `radius`. */
  find(position: Float64Array, radius: number): boolean {
    this.#position = position;
    this.#least = radius * radius;
    this.#search(0, 0, this.#order.length);
    return this.#least < radius * radius;
  }

  #build(node: number, start: number, end: number): void {
    const corners = this.#corners;
    const box = this.#boxes.subarray(6 * node, 6 * node + 6);
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let at = start; at < end; at++) {
      for (let entry = 0; entry < 9; entry++) {
        const value = corners[9 * this.#order[at] + entry];
        const axis = entry % 3;
        if (value < box[axis]) box[axis] = value;
        if (value > box[axis + 3]) box[axis + 3] = value;
      }
    }
    if (end - start <= LEAF_SIZE) return;
    const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const longest = sides.indexOf(Math.max(...sides));
    const middle = (start + end) >>> 1;
    partition(this.#order, start, middle, end, (triangle) => corners[9 * triangle + longest]);
    this.#build(2 * node + 1, start, middle);
    this.#build(2 * node + 2, middle, end);
  }

  /** The squared distance from the position to a node's box. */
  #gapTo(node: number): number {
    let square = 0;
    for (let axis = 0, at = 6 * node; axis < 3; axis++, at++) {
      const value = this.#position[axis];
      square += Math.max(this.#boxes[at] - value, 0, value - this.#boxes[at + 3]) ** 2;
    }
    return square;
  }

  #search(node: number, start: number, end: number): void {
    if (!(this.#gapTo(node) < this.#least)) return;
    if (end - start <= LEAF_SIZE) {
      for (let at = start; at < end; at++) this.#tryTriangle(3 * this.#order[at]);
      return;
    }
    const middle = (start + end) >>> 1;
    const left = 2 * node + 1;
    // The nearer child goes first, so that the other can mostly be passed over.
    const isLeftNearer = this.#gapTo(left) <= this.#gapTo(left + 1);
    if (isLeftNearer) this.#search(left, start, middle);
    this.#search(left + 1, middle, end);
    if (!isLeftNearer) this.#search(left, start, middle);
  }

  /** The nearest place is straight below the position if that lies over the triangle, and otherwise on an edge. */
  #tryTriangle(first: number): void {
    const corners = this.#corners;
    const [edge, arm, normal] = [this.#edge, this.#arm, this.#normal];
    cross(between(corners, first, first + 1, edge), between(corners, first, first + 2, arm), normal);
    const square = dot(normal, normal);
    let isOver = square > 0;
    for (let side = 0; side < 3; side++) {
      const from = first + side;
      between(corners, from, first + ((side + 1) % 3), edge);
      for (let axis = 0; axis < 3; axis++) arm[axis] = this.#position[axis] - corners[3 * from + axis];
      if (dot(cross(edge, arm, this.#turn), normal) < 0) isOver = false;
      const along = Math.min(1, Math.max(0, dot(arm, edge) / dot(edge, edge) || 0));
      this.#offer(corners, 3 * from, edge, along);
    }
    if (isOver) this.#offer(this.#position, 0, normal, -dot(arm, normal) / square);
  }

  /** Takes the place that lies `share` times `step` from an origin, if it is the nearest so far. */
  #offer(origin: Float64Array, start: number, step: Float64Array, share: number): void {
    let square = 0;
    for (let axis = 0; axis < 3; axis++)
      square += (origin[start + axis] + share * step[axis] - this.#position[axis]) ** 2;
    if (!(square < this.#least)) return;
    this.#least = square;
    for (let axis = 0; axis < 3; axis++) this.place[axis] = origin[start + axis] + share * step[axis];
  }
}
