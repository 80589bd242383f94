import { type LeafPlace, mapLeaves } from "../data/composite.ts";
import type { DataObject, Leaf } from "../data/dataset.ts";
import { gather } from "./gather.ts";
import type { Ranks } from "./statistics.ts";

/**
 * On the first rank, what `prepare` makes of the leaves of all ranks; on the others, nothing. Collective.
 * They are in the order of their blocks, whichever ranks held them.
 */
export function gatherLeaves<T>(
  data: DataObject,
  ranks: Ranks,
  prepare: (leaf: Leaf, place: LeafPlace) => T,
): T[] {
  const own: [index: number, prepared: T][] = [];
  mapLeaves(data, (leaf, place) => {
    own.push([place.index, prepare(leaf, place)]);
    return null;
  });
  return gather(own, ranks)
    .flat()
    .sort(([a], [b]) => a - b)
    .map(([, prepared]) => prepared);
}
