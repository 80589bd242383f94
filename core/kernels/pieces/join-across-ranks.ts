import { askFirst } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { UnionFind } from "../ids/union-find.ts";

export interface Sets {
  /** The set of each of this rank's parts. Sets are numbered in the order of their least ids. */
  readonly numbers: Int32Array;
  readonly count: number;
}

/**
 * Joins parts that touch into sets. The `ids` of all ranks together count from 0 with no gap, and `pairs` has the two
 * ids of each contact that this rank found. The first rank keeps a few bytes for every part. Collective.
 */
export function joinAcrossRanks(ids: Int32Array, pairs: Int32Array, ranks: Ranks): Sets {
  function join(all: readonly { ids: Int32Array; pairs: Int32Array }[]): Sets[] {
    const sets = new UnionFind(
      all.reduce((total, { ids }) => total + ids.length, 0),
      ranks,
    );
    for (const { pairs } of all)
      for (let at = 0; at < pairs.length; at += 2) sets.unite(pairs[at], pairs[at + 1]);
    const { labels, count } = sets.finish();
    return all.map(({ ids }) => ({ numbers: ids.map((id) => labels[id]), count }));
  }
  return askFirst({ ids, pairs }, join, ranks);
}
