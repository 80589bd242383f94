import { mapLeaves } from "../../data/composite.ts";
import { type DataObject, type Dataset, isComposite } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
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

/**
 * What `work` makes of each leaf, by its index. It may use collectives, with the ranks that share
 * the dataset, for the first piece that a rank holds of it. After ghost cells were fetched, meshes have no other.
 */
export function withSharers<T>(
  input: DataObject,
  ranks: Ranks,
  work: (data: Dataset, sharers: Ranks) => T,
): Map<number, T> {
  if (!isComposite(input)) return new Map([[0, work(input as Dataset, ranks)]]);
  const alone = { ...ranks, communicator: singleProcess };
  const results = new Map<number, T>();
  for (const { pieces, sharers } of holdingsOf(input, ranks)) {
    if (pieces.length === 0) work(EMPTY_POLYDATA, sharers);
    for (const [at, { index, data }] of pieces.entries())
      results.set(index, work(data, at > 0 ? alone : sharers));
  }
  mapLeaves(input, (leaf, { index }) => {
    if (!results.has(index)) results.set(index, work(leaf as Dataset, alone));
    return null;
  });
  return results;
}
