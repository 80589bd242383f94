import type { DataObject } from "../../data/dataset.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { gatherEverywhere } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { groupBy, type Piece, piecesOf } from "./groups.ts";

/** This rank's pieces of one dataset, which may be none, and the ranks that work on it together. */
export interface Holding {
  readonly group: number;
  readonly pieces: readonly Piece[];
  readonly sharers: Ranks;
}

/** The datasets of a tree, in an order that lets all ranks use collectives on those that several hold. Collective. */
export function holdingsOf(input: DataObject, ranks: Ranks): Holding[] {
  const own = groupBy(piecesOf(input), ({ group }) => group);
  const everywhere = gatherEverywhere(Int32Array.from(own.keys()), ranks).flatMap((list) => [...list]);
  const alone = { ...ranks, communicator: singleProcess };
  return [...groupBy(everywhere, (group) => group)]
    .filter(([group, holders]) => holders.length > 1 || own.has(group))
    .sort(([a], [b]) => a - b)
    .map(([group, holders]) => ({
      group,
      pieces: own.get(group) ?? [],
      sharers: holders.length > 1 ? ranks : alone,
    }));
}
