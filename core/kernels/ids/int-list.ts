import { heap, type Memory } from "../../data/memory.ts";

/** A list of integers that grows, for results that cannot be counted beforehand. */
export class IntList {
  /**
   * When a full collection finds no instance of a class, the engine throws away all code compiled for it, and the
   * next step takes twice as long. So each class that hot loops use keeps one small instance.
   */
  static readonly specimen: IntList = new IntList(heap, 0);

  /** Valid up to `length`, and replaced when the list grows. */
  values: Int32Array;
  length = 0;
  readonly #memory: Memory;

  constructor(memory: Memory, capacity = 256) {
    this.#memory = memory;
    this.values = memory.empty(Int32Array, capacity);
  }

  /** Makes room for `more` values, and returns the array to write them to. Advance `length` afterwards. */
  reserve(more: number): Int32Array {
    if (this.length + more > this.values.length) this.#grow(this.length + more);
    return this.values;
  }

  /** Kept apart, so that the compiled loops that fill a list do not depend on the kind of its memory. */
  #grow(needed: number): void {
    const larger = this.#memory.empty(Int32Array, Math.max(needed, 2 * this.values.length));
    larger.set(this.finish());
    this.#memory.release(this.values);
    this.values = larger;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.#grow(this.length + 1);
    this.values[this.length++] = value;
  }

  /** The values so far, not copied. */
  finish(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
