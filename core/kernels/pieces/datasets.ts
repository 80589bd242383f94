// For filters that need each dataset whole, however it is divided among blocks of a multipiece and among ranks.
import { mapLeaves } from "../../data/composite.ts";
import { type DataObject, type Dataset, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, isEmpty } from "../../data/empty.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { dealCells, fuse, ownedPart, taggedMesh } from "./fusion.ts";
import { withLeaves } from "./groups.ts";
import { holdingsOf } from "./holdings.ts";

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
