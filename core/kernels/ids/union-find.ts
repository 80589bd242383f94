import type { Memory } from "../../data/memory.ts";

/** Disjoint sets of the integers below `count`, with path halving (Tarjan and van Leeuwen, 1984). */
export class UnionFind {
  /** No member's parent is greater than itself, so a set's root is its least member. */
  readonly #parents: Int32Array;

  constructor(count: number, memory: Memory) {
    this.#parents = memory.empty(Int32Array, count);
    for (let member = 0; member < count; member++) this.#parents[member] = member;
  }

  /** The least member of a member's set. */
  find(member: number): number {
    const parents = this.#parents;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  unite(a: number, b: number): void {
    const rootA = this.find(a);
    const rootB = this.find(b);
    if (rootA < rootB) this.#parents[rootB] = rootA;
    else this.#parents[rootA] = rootB;
  }

  /** Numbers the sets in the order of their least members, and gives each member's number. Call it last. */
  finish(): { labels: Int32Array; count: number } {
    const labels = this.#parents;
    let count = 0;
    for (let member = 0; member < labels.length; member++) {
      labels[member] = labels[member] === member ? count++ : labels[labels[member]];
    }
    return { labels, count };
  }
}
