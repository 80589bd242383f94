import type { Memory } from "../../data/memory.ts";
import { IntList } from "./int-list.ts";

/** The mean length of a chain at which the table grows. */
const MOST_PER_BUCKET = 4;

/** The lower end, shifted by a hash of about how far the other one is. */
function hash(low: number, high: number): number {
  return low + (Math.imul((high - low) >> 3, 0x9e3779b1) >> 2);
}

/**
 * Numbers all edges of a mesh in the order in which they are met. Edges that are alike and near each other have
 * buckets near each other, so a sweep over the mesh stays in the caches, and yet a point with many edges makes no long
 * chain. That takes a bucket for each point: for a few of the edges, `PairIds` is smaller.
 */
export class EdgeIds {
  /** The two points of each edge, the lower first. */
  readonly ends: IntList;
  #firsts: Int32Array;
  readonly #links: IntList;
  readonly #memory: Memory;

  constructor(pointCount: number, expected: number, memory: Memory) {
    this.ends = new IntList(memory, 2 * expected);
    this.#links = new IntList(memory, expected);
    const buckets = 2 ** Math.ceil(Math.log2(Math.max(pointCount, expected / MOST_PER_BUCKET, 1)));
    this.#firsts = memory.empty(Int32Array, buckets).fill(-1);
    this.#memory = memory;
  }

  idOf(a: number, b: number): number {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const ends = this.ends.values;
    const links = this.#links.values;
    const bucket = hash(low, high) & (this.#firsts.length - 1);
    for (let edge = this.#firsts[bucket]; edge >= 0; edge = links[edge])
      if (ends[2 * edge + 1] === high && ends[2 * edge] === low) return edge;
    return this.#add(low, high, bucket);
  }

  /** Hands back all but `ends`. */
  release(): void {
    this.#memory.release(this.#firsts);
    this.#memory.release(this.#links.values);
  }

  #add(low: number, high: number, bucket: number): number {
    const edge = this.#links.length;
    this.ends.push(low);
    this.ends.push(high);
    this.#links.push(this.#firsts[bucket]);
    this.#firsts[bucket] = edge;
    if (edge > MOST_PER_BUCKET * this.#firsts.length) this.#grow();
    return edge;
  }

  #grow(): void {
    this.#memory.release(this.#firsts);
    const firsts = this.#memory.empty(Int32Array, MOST_PER_BUCKET * this.#firsts.length).fill(-1);
    const ends = this.ends.values;
    const links = this.#links.finish();
    for (let edge = 0; edge < links.length; edge++) {
      const bucket = hash(ends[2 * edge], ends[2 * edge + 1]) & (firsts.length - 1);
      links[edge] = firsts[bucket];
      firsts[bucket] = edge;
    }
    this.#firsts = firsts;
  }
}
