// What the filters that follow a vector field take from their input.
import type { DataArray } from "../../data/array.ts";
import type { DataObject, Dataset, Leaf } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { type ArrayReference, type SelectedArray, selectArray } from "../../data/select.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { probe } from "../locate/probe.ts";
import type { TracedDomain } from "./traced-domain.ts";

export interface Flow {
  /** The input, in which a block without the vectors is empty. */
  readonly flowing: DataObject;
  vectorsOf(data: Dataset): SelectedArray;
}

/** Collective. */
export function flowOf(input: DataObject, reference: ArrayReference, { communicator }: Ranks): Flow {
  const vectors = new Map<Leaf, SelectedArray>();
  const select = (leaf: Leaf): undefined => void vectors.set(leaf, selectArray(leaf, reference));
  const flowing = eachLeaf(input, communicator, select, { fallback: EMPTY_POLYDATA, keepsGrids: true });
  return { flowing, vectorsOf: (data) => vectors.get(data) as SelectedArray };
}

/** The domain's point arrays at the points of `paths`, and its vectors if they are on cells. Collective. */
export function arraysAlong(
  paths: Dataset,
  domain: TracedDomain,
  vectorsOf: Flow["vectorsOf"],
  ranks: Ranks,
): DataArray[] {
  const cellArrays = (data: Dataset) =>
    [vectorsOf(data)].filter(({ association }) => association === "CELLS");
  const [sampled] = probe(domain, [paths], { cellArrays }, ranks);
  return sampled.slice(0, -1);
}
