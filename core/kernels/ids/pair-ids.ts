import { heap, type Memory } from "../../data/memory.ts";
import { IntList } from "./int-list.ts";

function hash(low: number, high: number): number {
  const mixed = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Numbers the distinct unordered pairs of integers, such as a mesh's edges, in the order in which they are met. */
export class PairIds {
  /** See `IntList.specimen`. */
  static readonly specimen: PairIds = new PairIds(heap, 0);

  /** The two members of each pair, the lower first. */
  readonly pairs: IntList;
  /** An open-addressed table of ids plus one, at most half full. */
  #slots: Int32Array;
  readonly #memory: Memory;

  constructor(memory: Memory, expected = 128) {
    this.#memory = memory;
    this.pairs = new IntList(memory, 2 * expected);
    this.#slots = memory.zeros(Int32Array, 2 ** Math.ceil(Math.log2(2 * expected + 2)));
  }

  get count(): number {
    return this.pairs.length >> 1;
  }

  idOf(a: number, b: number): number {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const slots = this.#slots;
    const pairs = this.pairs.values;
    const mask = slots.length - 1;
    let slot = hash(low, high) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      if (pairs[2 * id] === low && pairs[2 * id + 1] === high) return id;
    }
    this.pairs.push(low);
    this.pairs.push(high);
    slots[slot] = this.count;
    if (this.pairs.length >= slots.length) this.#grow();
    return this.count - 1;
  }

  #grow(): void {
    const size = 2 * this.#slots.length;
    this.#memory.release(this.#slots);
    const slots = this.#memory.zeros(Int32Array, size);
    const pairs = this.pairs.values;
    for (let id = 0; id < this.count; id++) {
      let slot = hash(pairs[2 * id], pairs[2 * id + 1]) & (size - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (size - 1);
      slots[slot] = id + 1;
    }
    this.#slots = slots;
  }
}
