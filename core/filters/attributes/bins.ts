// The range of some values, and their counts in bins, gathered over one array after another.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { inChunks, threadsOf } from "../../kernels/chunks/in-chunks.ts";
import { CHUNK_VALUES, measureRange, tallyValues } from "./bins.kernel.ts";

/** Two threads never count in one line of the cache. */
const COUNTERS_APART = 32;

const chunksOf = ({ length }: Floats): number => Math.ceil(length / CHUNK_VALUES);

/** The least and the greatest of the finite values so far. */
export class Range {
  least = Infinity;
  greatest = -Infinity;
  allFinite = true;

  add(values: Floats, memory: Memory): void {
    const found = new Float64Array(3 * chunksOf(values));
    inChunks({ measureRange }, { values, length: values.length, found }, chunksOf(values), memory);
    for (let at = 0; at < found.length; at += 3) {
      this.least = Math.min(this.least, found[at]);
      this.greatest = Math.max(this.greatest, found[at + 1]);
      this.allFinite &&= found[at + 2] === 1;
    }
  }
}

/** `count` bins of one `width`, the first from `start` on. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

export class Tally {
  readonly #bins: Bins;
  readonly #memory: Memory;
  readonly #stride: number;
  readonly #counters: Int32Array;

  constructor(bins: Bins, memory: Memory) {
    this.#bins = bins;
    this.#memory = memory;
    this.#stride = 4 * (bins.count + 1) + COUNTERS_APART;
    this.#counters = memory.zeros(Int32Array, this.#stride * threadsOf(memory), true);
  }

  /** `isTame` says that all values are known to lie in the bins. */
  add(values: Floats, isTame: boolean): void {
    const { start: first, width, count: bins } = this.#bins;
    const job = {
      values,
      length: values.length,
      first,
      width,
      bins,
      isTame,
      counters: this.#counters,
      stride: this.#stride,
    };
    inChunks({ tallyValues }, job, chunksOf(values), this.#memory);
  }

  counts(): Float64Array {
    const counts = new Float64Array(this.#bins.count);
    for (const [at, count] of this.#counters.entries())
      counts[Math.min((at % this.#stride) >> 2, counts.length - 1)] += count >>> 0;
    return counts;
  }
}
