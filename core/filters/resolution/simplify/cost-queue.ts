import type { Memory } from "../../../data/memory.ts";

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);
/** Keeps a float's exponent and two bits of its mantissa: four ranks to an octave. */
const RANK_SHIFT = 21;

function rankOf(cost: number): number {
  float[0] = cost;
  return bits[0] >> RANK_SHIFT;
}

/**
 * Hands out ids by rising cost, to within a quarter, in constant time. Costs never fall: an id that is cheaper than
 * the last one out counts as equal to it. Those of one rank come out in the order in which they went in.
 */
export class CostQueue {
  readonly #heads = new Int32Array(rankOf(Infinity) + 1).fill(-1);
  readonly #tails = new Int32Array(rankOf(Infinity) + 1);
  readonly #links: Int32Array;
  readonly #waiting: Uint8Array;
  #rank = 0;

  constructor(count: number, memory: Memory) {
    this.#links = memory.empty(Int32Array, count);
    this.#waiting = memory.zeros(Uint8Array, count);
  }

  /** Whether something of this cost would be among the next out. */
  isDue(cost: number): boolean {
    return rankOf(cost) <= this.#rank;
  }

  /** An id that is waiting already keeps its place. */
  push(id: number, cost: number): void {
    if (this.#waiting[id]) return;
    const rank = Math.max(rankOf(cost), this.#rank);
    if (this.#heads[rank] < 0) this.#heads[rank] = id;
    else this.#links[this.#tails[rank]] = id;
    this.#tails[rank] = id;
    this.#links[id] = -1;
    this.#waiting[id] = 1;
  }

  /** The next id, or -1 if there is none. */
  pop(): number {
    const heads = this.#heads;
    while (heads[this.#rank] < 0 && this.#rank + 1 < heads.length) this.#rank++;
    const id = heads[this.#rank];
    if (id < 0) return id;
    heads[this.#rank] = this.#links[id];
    this.#waiting[id] = 0;
    return id;
  }
}
