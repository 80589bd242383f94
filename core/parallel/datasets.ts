import { mapLeaves } from "../data/composite.ts";
import { type DataObject, type Dataset, isComposite } from "../data/dataset.ts";
import { singleProcess } from "./communicator.ts";
import type { Ranks } from "./statistics.ts";

/**
 * Replaces each leaf. `work` may use collectives: with all ranks for data that is not composite, and with this one alone
 * for a block. The input must hold no tables.
 */
export function mapDatasets(
  input: DataObject,
  ranks: Ranks,
  work: (data: Dataset, sharers: Ranks) => DataObject,
): DataObject {
  const sharers = isComposite(input) ? { ...ranks, communicator: singleProcess } : ranks;
  return mapLeaves(input, (leaf) => work(leaf as Dataset, sharers));
}
