import { type LeafPlace, mapLeaves } from "../data/composite.ts";
import type { DataObject, Leaf } from "../data/dataset.ts";
import { isEmpty } from "../data/empty.ts";
import { isCatalyzeError } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Communicator } from "./communicator.ts";

export interface LeafMapping {
  /** Stands in for the result of a leaf that lacks an array. By default the leaf itself does. */
  readonly fallback?: DataObject;
  /** Each image keeps its place, so AMR stays AMR. */
  readonly keepsGrids?: boolean;
}

/**
 * Runs `work` on each leaf of this rank, and replaces the leaf with what it returns, if anything. Collective.
 * Blocks often differ in their arrays, so a missing array is an error only if no block on any rank has it.
 */
export function eachLeaf(
  data: DataObject,
  communicator: Communicator,
  work: (leaf: Leaf, place: LeafPlace) => DataObject | undefined,
  { fallback, keepsGrids }: LeafMapping = {},
): DataObject {
  let served = false;
  let missing: unknown;
  function visit(leaf: Leaf, place: LeafPlace): DataObject {
    try {
      const result = work(leaf, place) ?? leaf;
      if (!isEmpty(leaf)) served = true;
      return result;
    } catch (error) {
      if (!(isCatalyzeError(error) && error.details.missingArray)) throw error;
      if (isEmpty(leaf)) return fallback ?? leaf;
      if (leaf === data) throw error;
      onlyFor("composite");
      missing ??= error;
      return fallback ?? leaf;
    }
  }
  const result = mapLeaves(data, visit, keepsGrids);
  const [servedAnywhere] = communicator.allReduce([Number(served)], "max");
  if (missing && !servedAnywhere) throw missing;
  return result;
}
