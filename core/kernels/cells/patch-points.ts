import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { IntList } from "../ids/int-list.ts";
import { PairIds } from "../ids/pair-ids.ts";
import type { Pattern, PatternEdge, PatternFace, Rows } from "./patch-patterns.ts";
import { type AddedPoints, IS_INSIDE, IS_RATIONAL, RECIPE, valueAt } from "./patch-values.ts";

/** A pattern on the nodes of a cell, whose points are `ids` from `start` on. */
export interface Patch {
  readonly pattern: Pattern;
  readonly ids: Int32Array;
  readonly start: number;
  /** Those of all points, if the cell is rational. */
  readonly weights?: Floats;
}

/** The number of an edge that is drawn together into a point. */
export const NO_EDGE = -1;

/**
 * Edges between the same corners are one, unless their middles lie further apart than this share of their length, as
 * those of the two halves of a ring do. Edges of different degrees may follow one curve only roughly.
 */
const [APART, APART_BY_DEGREE] = [0.02, 0.2];
/** An edge's middle, and the number of nodes that have a weight there. */
const MIDDLE = 4;

/** Numbers the points of patches. Patches share those on an edge or a face, whatever their types and degrees. */
export class PatchPoints {
  readonly #xyz: Floats;
  readonly #divisions: number;
  readonly #edges: PairIds;
  readonly #middles: number[] = [];
  readonly #faces: PairIds;
  /** For each edge and each face, where its points start in `#slots`, or -1. */
  readonly #edgeSlots: IntList;
  readonly #faceSlots: IntList;
  readonly #slots: IntList;
  readonly #recipes: IntList;
  readonly #nodes: IntList;
  readonly #rows = new Map<Rows, number>();
  /** Where the nodes of the patch in hand start in `#nodes`, or -1 until it adds a point. */
  #firstNode = -1;
  readonly #edgeIds = new Int32Array(12);
  #numbers = new Int32Array(0);

  constructor(xyz: Floats, divisions: number, memory: Memory) {
    this.#xyz = xyz;
    this.#divisions = divisions;
    this.#edges = new PairIds(memory);
    this.#faces = new PairIds(memory);
    this.#edgeSlots = new IntList(memory);
    this.#faceSlots = new IntList(memory);
    this.#slots = new IntList(memory);
    this.#recipes = new IntList(memory);
    this.#nodes = new IntList(memory);
  }

  /** A number that all cells around an edge agree on. */
  edgeOf({ pattern: { rows }, ids, start, weights }: Patch, { from, to, middle }: PatternEdge): number {
    const xyz = this.#xyz;
    const middles = this.#middles;
    const a = ids[start + from];
    const x = valueAt(rows, middle, ids, start, xyz, 3, 0, weights);
    const y = valueAt(rows, middle, ids, start, xyz, 3, 1, weights);
    const z = valueAt(rows, middle, ids, start, xyz, 3, 2, weights);
    const nodes = rows.offsets[middle + 1] - rows.offsets[middle];
    const square = 4 * ((x - xyz[3 * a]) ** 2 + (y - xyz[3 * a + 1]) ** 2 + (z - xyz[3 * a + 2]) ** 2);
    if (square === 0 && a === ids[start + to]) return NO_EDGE;
    // The next edge between the same corners goes by the number of the one before it.
    for (let edge = this.#edges.idOf(a, ids[start + to]); ; edge = this.#edges.idOf(~edge, ~edge)) {
      const at = MIDDLE * edge;
      if (at === middles.length) middles.push(x, y, z, nodes);
      const gap = (x - middles[at]) ** 2 + (y - middles[at + 1]) ** 2 + (z - middles[at + 2]) ** 2;
      if (!(gap > square * (nodes === middles[at + 3] ? APART : APART_BY_DEGREE) ** 2)) return edge;
    }
  }

  /** The point of each place of a patch's lattice, until the next call. With `rimOnly`, only of those on its edges. */
  pointsOf(patch: Patch, rimOnly = false): Int32Array {
    const { places, edges, faces, others } = patch.pattern;
    if (this.#numbers.length < places.length) this.#numbers = new Int32Array(places.length);
    this.#firstNode = -1;
    for (let at = 0; at < edges.length && this.#divisions > 1; at++) {
      this.#edgeIds[at] = this.edgeOf(patch, edges[at]);
      this.#shareEdge(patch, edges[at], this.#edgeIds[at]);
    }
    if (rimOnly) return this.#numbers;
    for (const face of faces) if (face.points.length > 0) this.#shareFace(patch, face);
    for (const place of others) this.#numbers[place] = this.#ownPoint(patch, place, IS_INSIDE);
    return this.#numbers;
  }

  finish(): AddedPoints {
    return { recipes: this.#recipes.finish(), rows: [...this.#rows.keys()], nodes: this.#nodes.finish() };
  }

  /** The node at a place, if there is one, or else a new point. */
  #ownPoint({ pattern: { rows }, ids, start, weights }: Patch, place: number, bits = 0): number {
    if (rows.offsets[place + 1] - rows.offsets[place] === 1)
      return ids[start + rows.nodes[rows.offsets[place]]];
    if (this.#firstNode < 0) {
      this.#firstNode = this.#nodes.length;
      for (let node = 0; node < rows.size; node++) this.#nodes.push(ids[start + node]);
      if (!this.#rows.has(rows)) this.#rows.set(rows, this.#rows.size);
    }
    const recipes = this.#recipes;
    const point = this.#xyz.length / 3 + recipes.length / RECIPE;
    recipes.push(this.#rows.get(rows) as number);
    recipes.push(place);
    recipes.push(this.#firstNode);
    recipes.push(weights ? bits | IS_RATIONAL : bits);
    return point;
  }

  /** Where the `count` slots of an edge or a face start. */
  #slotsOf(starts: IntList, number: number, count: number): number {
    while (starts.length <= number) starts.push(-1);
    if (starts.values[number] < 0) {
      starts.values[number] = this.#slots.length;
      for (let slot = 0; slot < count; slot++) this.#slots.push(-1);
    }
    return starts.values[number];
  }

  #share(patch: Patch, place: number, slot: number): void {
    const slots = this.#slots.values;
    if (slots[slot] < 0) slots[slot] = this.#ownPoint(patch, place);
    this.#numbers[place] = slots[slot];
  }

  /** Its points are counted from its lower end. A closed one has no such end, and keeps its points to itself. */
  #shareEdge(patch: Patch, { from, to, points }: PatternEdge, edge: number): void {
    const a = patch.ids[patch.start + from];
    const b = patch.ids[patch.start + to];
    if (a === b) {
      for (const place of points) this.#numbers[place] = edge === NO_EDGE ? a : this.#ownPoint(patch, place);
      return;
    }
    const first = this.#slotsOf(this.#edgeSlots, edge, points.length);
    for (let at = 0; at < points.length; at++)
      this.#share(patch, points[at], first + (a < b ? at : points.length - 1 - at));
  }

  /** Its points are counted from its lowest corner, first towards the lower neighbour. That takes distinct corners. */
  #shareFace(patch: Patch, { ring, edges, points, steps }: PatternFace): void {
    const { ids, start } = patch;
    const { length } = ring;
    let lowest = 0;
    let isPinched = false;
    for (let at = 1; at < length; at++) {
      if (ids[start + ring[at]] < ids[start + ring[lowest]]) lowest = at;
      for (let other = 0; other < at; other++)
        isPinched ||= ids[start + ring[at]] === ids[start + ring[other]];
    }
    if (isPinched) {
      for (const place of points) this.#numbers[place] = this.#ownPoint(patch, place);
      return;
    }
    const next = (lowest + 1) % length;
    const isForward = ids[start + ring[next]] < ids[start + ring[(lowest + length - 1) % length]];
    let face = -1;
    for (let at = 0; at < length; at++) {
      const edge = this.#edgeIds[edges[(isForward ? lowest + at : lowest + length - 1 - at) % length]];
      face = this.#faces.idOf(~face - 1, edge);
    }
    const row = this.#divisions - 1;
    const first = this.#slotsOf(this.#faceSlots, face, row * row);
    for (let at = 0; at < points.length; at++) {
      const u = steps[at][isForward ? lowest : next] - 1;
      const v = steps[at][isForward ? next : lowest] - 1;
      this.#share(patch, points[at], first + u + row * v);
    }
  }
}
