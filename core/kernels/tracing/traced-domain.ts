import type { DataObject } from "../../data/dataset.ts";
import { gather } from "../../parallel/gather.ts";
import type { Context } from "../../pipeline/context.ts";
import { Domain } from "../locate/domain.ts";
import type { Reach } from "../locate/locator.ts";
import { RankMap, ranksWithin } from "../locate/rank-map.ts";

const EMPTY = [0, -1, 0, -1, 0, -1];

/**
 * A domain through which travellers pass from rank to rank. Each rank knows who lies within half its own width, and
 * sends a traveller that leaps further to the first rank, which alone knows all. Making one is collective.
 */
export class TracedDomain extends Domain {
  /** Where `#ranks` lacks no one. Nothing for the first rank. */
  readonly #known: Float64Array | undefined;
  readonly #ranks: RankMap;

  constructor(input: DataObject, reach: Reach, context: Context) {
    super(input, reach, context);
    const { bounds } = this;
    const known = bounds.map((bound, at) => bound + (bound - bounds[at ^ 1]) / 2);
    const near = ranksWithin(bounds, context.rank > 0 ? known : EMPTY, context);
    const all = gather(bounds, context);
    this.#known = context.rank > 0 ? known : undefined;
    this.#ranks = new RankMap(context.rank > 0 ? near : [...all.entries()], context);
  }

  /** The ranks that may hold a position, or the one that knows them. */
  ranksAround(position: Float64Array): number[] {
    const known = this.#known;
    for (let axis = 0; known && axis < 3; axis++)
      if (!(position[axis] >= known[2 * axis] && position[axis] <= known[2 * axis + 1])) return [0];
    return this.#ranks.around(position);
  }
}
