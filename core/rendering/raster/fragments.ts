import type { Memory } from "../../data/memory.ts";

// The words of a fragment.
export const NEXT = 0;
/** A bit for each sample that it covers, and perhaps `IS_VOLUME`. */
export const MASK = 1;
export const COLOR = 2;
export const ALPHA = 3;
/** The nearness of its two ends. */
export const FRONT = 4;
export const BACK = 5;
export const WORDS = 6;

export const IS_VOLUME = 1 << 16;

/**
 * All that can be seen through in each pixel, as a list in no order: Carpenter's A-buffer (1984). A fragment is a
 * piece of surface, or a stretch of a ray through a volume. It is known by the position of its first word; 0 is none.
 */
export class Fragments {
  readonly heads: Int32Array;
  /** Two views of the same words. Adding a fragment may replace them. */
  ints: Int32Array;
  floats: Float32Array;
  #end = WORDS;

  constructor(
    pixels: number,
    private readonly memory: Memory,
  ) {
    this.heads = memory.zeros(Int32Array, pixels);
    this.ints = new Int32Array(0);
    this.floats = new Float32Array(0);
  }

  get count(): number {
    return this.#end / WORDS - 1;
  }

  /** Fragments that are added later have higher positions. */
  get last(): number {
    return this.#end - WORDS;
  }

  clear(): void {
    if (this.count > 0) this.heads.fill(0);
    this.#end = WORDS;
  }

  /** The caller writes the fragment's floats. */
  add(pixel: number, mask: number, color: number): number {
    const fragment = this.#end;
    this.#end += WORDS;
    if (this.#end > this.ints.length) this.#grow();
    this.ints[fragment + NEXT] = this.heads[pixel];
    this.ints[fragment + MASK] = mask;
    this.ints[fragment + COLOR] = color;
    this.heads[pixel] = fragment;
    return fragment;
  }

  #grow(): void {
    const ints = this.memory.empty(Int32Array, 2 * this.#end + 4096);
    ints.set(this.ints);
    this.memory.release(this.ints);
    this.ints = ints;
    this.floats = new Float32Array(ints.buffer, ints.byteOffset, ints.length);
  }
}
