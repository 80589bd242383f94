import { mapLeaves } from "../data/composite.ts";
import { type DataObject, type Dataset, isComposite } from "../data/dataset.ts";
import { singleProcess } from "./communicator.ts";
import type { Ranks } from "./statistics.ts";

/** The ranks that share each dataset: all of them for data that is not composite, and this one alone for a block. */
export function sharersOf(input: DataObject, ranks: Ranks): Ranks {
  return isComposite(input) ? { ...ranks, communicator: singleProcess } : ranks;
}

/**
 * Replaces each dataset, with the help of the ranks that share it. So `work` may use collectives.
 * The input must hold no tables.
 */
export function mapDatasets(
  input: DataObject,
  ranks: Ranks,
  work: (data: Dataset, sharers: Ranks) => DataObject,
): DataObject {
  const sharers = sharersOf(input, ranks);
  return mapLeaves(input, (leaf) => work(leaf as Dataset, sharers));
}
