import type { Memory } from "../../data/memory.ts";
import { Fragments } from "./fragments.ts";
import type { Frame } from "./frame.ts";
import { Occlusion } from "./occlusion.ts";

/** Rows of pixels in a band. Its samples fit a processor's cache, and memory does not grow with the image. */
export const BAND_HEIGHT = 16;

export const bandCount = ({ height }: Frame): number => Math.ceil(height / BAND_HEIGHT);

/**
 * For each number of samples, the column of each. Every sample of a pixel has a row and a column to itself, like
 * rooks on a chessboard, so that edges near the horizontal and the vertical get as many shades as there are samples.
 */
const COLUMNS: Readonly<Record<number, readonly number[]>> = {
  1: [0],
  2: [0, 1],
  4: [1, 3, 0, 2],
  8: [0, 3, 6, 1, 4, 7, 2, 5],
  16: Array.from({ length: 16 }, (_, row) => (7 * row + 3) % 16),
};

/** A strip of the image while it is drawn. Sample `s` of pixel `p` is at `p * samples + s`. */
export class Band {
  readonly width: number;
  readonly samples: number;
  /** The base-two logarithm of `samples`. */
  readonly shift: number;
  /** Where each sample lies across its pixel. Sample `s` lies `(s + 0.5) / samples` below the top. */
  readonly offsets: Float64Array;
  /** Of the nearest opaque thing at each sample, or 0. */
  readonly nearness: Float32Array;
  /** Which primitive that is, and once it is shaded its packed colour; or 0. */
  readonly colors: Int32Array;
  readonly fragments: Fragments;
  readonly occlusion: Occlusion;
  index = 0;
  /** Its first row of pixels, and how many it has. */
  top = 0;
  rows = 0;
  /** Opaque things lie only in the columns from `left` to before `right`. */
  left = 0;
  right = 0;
  readonly #imageHeight: number;

  constructor({ width, height, samples }: Frame, memory: Memory) {
    this.width = width;
    this.samples = samples;
    this.shift = Math.round(Math.log2(samples));
    this.offsets = Float64Array.from(COLUMNS[samples], (column) => (column + 0.5) / samples);
    this.nearness = memory.zeros(Float32Array, width * BAND_HEIGHT * samples);
    this.colors = memory.zeros(Int32Array, this.nearness.length);
    this.fragments = new Fragments(width * BAND_HEIGHT, memory);
    this.occlusion = new Occlusion(width, BAND_HEIGHT);
    this.#imageHeight = height;
  }

  get isEmpty(): boolean {
    return this.right === 0 && this.fragments.count === 0;
  }

  /** Becomes another band of the image, with nothing in it. */
  moveTo(index: number): void {
    const { width, samples, left, right } = this;
    for (let start = 0; start < this.rows * width; start += width) {
      this.nearness.fill(0, (start + left) * samples, (start + right) * samples);
      this.colors.fill(0, (start + left) * samples, (start + right) * samples);
    }
    this.occlusion.clear();
    this.fragments.clear();
    this.index = index;
    this.top = index * BAND_HEIGHT;
    this.rows = Math.min(BAND_HEIGHT, this.#imageHeight - this.top);
    this.left = width;
    this.right = 0;
  }

  /** Says that something opaque may be drawn between two positions across the band. */
  touch(left: number, right: number): void {
    if (left - 1 < this.left) this.left = Math.max(0, left - 1) | 0;
    if (right + 2 > this.right) this.right = Math.min(this.width, right + 2) | 0;
  }

  /** The nearness behind which nothing in a pixel can be seen. */
  hiddenBehind(pixel: number): number {
    const { nearness, samples } = this;
    let least = nearness[pixel * samples];
    for (let at = pixel * samples + 1; at < (pixel + 1) * samples; at++)
      least = Math.min(least, nearness[at]);
    return least;
  }
}
