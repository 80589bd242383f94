import type { Memory } from "../../data/memory.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { inChunks, type Kernel, sharedMemory } from "../../kernels/chunks/in-chunks.ts";
import { BAND_HEIGHT, type Canvas, NOTES, PROGRESS, ROOM_END, ROOM_START, WANTED } from "./canvas.kernel.ts";
import { clearBands } from "./clear.kernel.ts";
import { hasRoom, WORDS } from "./fragments.kernel.ts";
import type { Frame } from "./frame.ts";
import { tilesIn } from "./occlusion.kernel.ts";
import { lensOf } from "./projection.ts";
import { type ResolveJob, resolveBands } from "./resolve.kernel.ts";

/** A band that runs out of room gets what it wants, and this many fragments for each of its pixels. */
const SPARE_FRAGMENTS = 2;
/** Positions of fragments must fit 32 bits. This many words take 8 GB. */
const MOST_WORDS = 2 ** 30;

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

/** Something that leaves its marks on the bands, wherever they are. */
export interface Drawable {
  draw(): void;
}

/** Owns a canvas of a few bands, moves it over the image, and runs kernels on it. */
export class Bands {
  readonly canvas: Canvas;
  readonly memory: Memory;
  /** The number in the image of its first band, and how many it has now. */
  first = 0;
  count = 0;
  /** What differs from pass to pass. */
  readonly #changing: Pick<Canvas, "top" | "ints" | "floats"> = {
    top: 0,
    ints: new Int32Array(0),
    floats: new Float32Array(0),
  };
  readonly #resolving: ResolveJob;
  /** From here on, the room for fragments is no band's. */
  #unclaimed = WORDS;

  constructor(
    readonly frame: Frame,
    readonly most: number,
    lender: Memory,
  ) {
    const { width, height, samples, backdrop } = frame;
    const memory = sharedMemory(lender);
    const pixels = most * BAND_HEIGHT * width;
    this.memory = memory;
    this.canvas = {
      width,
      height,
      shift: Math.round(Math.log2(samples)),
      offsets: Float64Array.from(COLUMNS[samples], (column) => (column + 0.5) / samples),
      notes: new Int32Array(most * NOTES),
      nearness: memory.zeros(Float32Array, pixels * samples),
      colors: memory.zeros(Int32Array, pixels * samples),
      floors: memory.zeros(Float32Array, most * tilesIn(width)),
      measured: memory.zeros(Int32Array, most * tilesIn(width)),
      heads: memory.zeros(Int32Array, pixels),
      ...lensOf(frame),
      ...this.#changing,
    };
    this.#resolving = this.jobOf({ backdrop, pixels: new Int32Array(0) });
  }

  /** A job for `run`, which keeps it up to date. */
  jobOf<Own extends object>(own: Own): Canvas & Own {
    // Kernels are slow on what `Object.assign` has filled, and in Node 20 on an object that starts with a spread.
    return { isJob: true, ...this.canvas, ...own };
  }

  /** Becomes other bands of the image, with nothing in them. */
  moveTo(first: number, count: number): void {
    this.first = first;
    this.count = count;
    this.#unclaimed = WORDS;
    this.#change({ top: first * BAND_HEIGHT });
    inChunks({ clearBands }, this.canvas, count, this.memory);
  }

  /** Whether it has one of the rows from `top` to before `bottom`. */
  meets(top: number, bottom: number): boolean {
    return top < (this.first + this.count) * BAND_HEIGHT && bottom > this.first * BAND_HEIGHT;
  }

  /** Runs a kernel on each band, and again for as long as it stops for lack of room. */
  run<Job extends Canvas>(named: Readonly<Record<string, Kernel<Job>>>, job: Job): void {
    const { notes } = this.canvas;
    for (let note = 0; note < notes.length; note += NOTES)
      notes.fill(0, note + PROGRESS, note + PROGRESS + 2);
    do inChunks(named, Object.assign(job, this.#changing), this.count, this.memory);
    while (this.#grantWishes());
  }

  /** For fragments that no kernel adds. */
  makeRoom(band: number, fragments: number): void {
    if (!hasRoom(this.canvas, band, fragments)) this.#grantWishes();
  }

  /** Writes its rows to the start of `pixels`. */
  resolve(pixels: Int32Array): void {
    const rows = pixels.subarray(0, this.count * BAND_HEIGHT * this.frame.width);
    this.run({ resolveBands }, Object.assign(this.#resolving, { pixels: rows }));
  }

  /** Gives new room to each band that wants it, and says whether any did. */
  #grantWishes(): boolean {
    const { notes, width, ints, floats } = this.canvas;
    const claimed = this.#unclaimed;
    for (let note = 0; note < notes.length; note += NOTES) {
      if (notes[note + WANTED] === 0) continue;
      notes[note + ROOM_START] = this.#unclaimed;
      this.#unclaimed += WORDS * (notes[note + WANTED] + SPARE_FRAGMENTS * BAND_HEIGHT * width);
      notes[note + ROOM_END] = this.#unclaimed;
      notes[note + WANTED] = 0;
    }
    if (this.#unclaimed > MOST_WORDS)
      refuse(
        "Too many translucent things lie behind each other",
        "Draw fewer of them, or a narrower picture",
      );
    if (this.#unclaimed > Math.max(WORDS, ints.length)) {
      const { memory } = this;
      const length = 2 * this.#unclaimed;
      const larger = { ints: memory.empty(Int32Array, length), floats: memory.empty(Float32Array, length) };
      larger.ints.set(ints.subarray(0, claimed));
      larger.floats.set(floats.subarray(0, claimed));
      memory.release(ints);
      memory.release(floats);
      this.#change(larger);
    }
    return this.#unclaimed > claimed;
  }

  #change(members: Partial<Canvas>): void {
    Object.assign(this.canvas, Object.assign(this.#changing, members));
  }
}
