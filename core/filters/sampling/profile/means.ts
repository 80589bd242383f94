// Weighted means in each bin, over all blocks and ranks.
import type { Floats } from "../../../data/array.ts";
import type { Ranks } from "../../../parallel/statistics.ts";

/** The sites of one block. */
export interface Binned {
  /** The bin of each, or -1. */
  readonly bins: Int32Array;
  readonly weights: Float64Array;
}

/** Adds each weighted value to its bin, or with `means`, its squared difference from the bin's mean. */
function addValues(
  { bins, weights }: Binned,
  values: Floats,
  width: number,
  sums: Float64Array,
  means?: Float64Array,
): void {
  for (let site = 0; site < bins.length; site++) {
    if (bins[site] < 0) continue;
    for (let from = site * width, to = bins[site] * width, end = to + width; to < end; from++, to++)
      sums[to] += weights[site] * (means ? (values[from] - means[to]) ** 2 : values[from]);
  }
}

export class BinMeans {
  /** The weight of each bin. */
  readonly sizes: Float64Array;
  readonly #blocks: readonly Binned[];
  readonly #ranks: Ranks;

  /** Collective, as are all methods. Their `values` have a list for each block, of `width` numbers for each site. */
  constructor(blocks: readonly Binned[], count: number, ranks: Ranks) {
    const own = new Float64Array(count);
    for (const { bins, weights } of blocks)
      for (let site = 0; site < bins.length; site++) if (bins[site] >= 0) own[bins[site]] += weights[site];
    this.sizes = ranks.communicator.allReduce(own, "sum");
    this.#blocks = blocks;
    this.#ranks = ranks;
  }

  means(values: readonly Floats[], width: number): Float64Array {
    return this.#average(values, width);
  }

  /** In a second pass, since a mean of squares would lose a small deviation from a large mean. */
  deviations(values: readonly Floats[], width: number, means: Float64Array): Float64Array {
    return this.#average(values, width, means).map(Math.sqrt);
  }

  #average(values: readonly Floats[], width: number, means?: Float64Array): Float64Array {
    const own = new Float64Array(this.sizes.length * width);
    for (const [at, block] of this.#blocks.entries()) addValues(block, values[at], width, own, means);
    const sums = this.#ranks.communicator.allReduce(own, "sum");
    return sums.map((sum, at) => sum / this.sizes[Math.floor(at / width)]);
  }
}
