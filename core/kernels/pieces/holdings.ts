import type { DataObject } from "../../data/dataset.ts";
import { combineByKey, distinctEverywhere } from "../../parallel/combine.ts";
import { singleProcess } from "../../parallel/communicator.ts";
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
  const holders = combineByKey(
    Array.from(own.keys(), (group) => [group, 1]),
    (a, b) => a + b,
    ranks,
  );
  const shared = new Set(
    distinctEverywhere(
      [...own.keys()].filter((group) => holders.get(group) !== 1),
      ranks,
    ),
  );
  const alone = { ...ranks, communicator: singleProcess };
  return [...new Set([...own.keys(), ...shared])]
    .sort((a, b) => a - b)
    .map((group) => ({ group, pieces: own.get(group) ?? [], sharers: shared.has(group) ? ranks : alone }));
}
