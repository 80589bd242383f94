// For filters that need each dataset whole, however it is divided among blocks of a multipiece and among ranks.
import { mapLeaves } from "../../data/composite.ts";
import { type DataObject, type Dataset, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, isEmpty } from "../../data/empty.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { gatherEverywhere } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { dealCells, fuse, ownedPart, taggedMesh } from "./fusion.ts";
import { groupBy, type Piece, piecesOf, withLeaves } from "./groups.ts";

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

/**
 * Replaces each dataset, with the help of the ranks that share it. So `work` may use collectives. It gets a rank's
 * pieces of a dataset as one mesh, and each piece gets the cells back that came from it. The input must hold no tables.
 */
export function mapWholeDatasets(
  input: DataObject,
  ranks: Ranks,
  work: (data: Dataset, sharers: Ranks, isDivided: boolean) => Dataset,
): DataObject {
  if (!isComposite(input)) return work(input as Dataset, ranks, ranks.communicator.size > 1);
  const results = new Map<number, Leaf>();
  for (const { group, pieces, sharers } of holdingsOf(input, ranks)) {
    const fusion =
      pieces.length > 1
        ? fuse(
            pieces.map(({ data }) => ownedPart(data, ranks)),
            ranks,
          )
        : undefined;
    const result = work(
      fusion ? taggedMesh(fusion, ranks) : (pieces[0]?.data ?? EMPTY_POLYDATA),
      sharers,
      !!fusion || sharers.communicator.size > 1,
    );
    const parts = fusion && !isStructured(result) ? dealCells(fusion, result, ranks) : [result];
    if (pieces.length === 0 && isEmpty(result)) continue;
    for (const [at, part] of parts.entries()) results.set(pieces[at]?.index ?? group, part);
  }
  const alone = { ...ranks, communicator: singleProcess };
  const tree = mapLeaves(
    input,
    (leaf, { index }) => results.get(index) ?? work(leaf as Dataset, alone, false),
  );
  return withLeaves(tree, results);
}
