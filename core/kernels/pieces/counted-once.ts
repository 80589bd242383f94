import { leavesOf, mapLeaves } from "../../data/composite.ts";
import type { DataObject, Leaf } from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import type { SelectedArray } from "../../data/select.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { withGhostLayers } from "./ghost-layers.ts";
import { withGhostPoints } from "./given-ghosts.ts";
import { isDataset } from "./groups.ts";
import { hasBits } from "./marks.ts";

/** Where `select` finds an array in a leaf. One that it cannot find is left for the caller to refuse. */
export function associationIn(leaf: Leaf, select: (leaf: Leaf) => SelectedArray): string | undefined {
  try {
    return select(leaf).association;
  } catch {
    return undefined;
  }
}

/**
 * The data with marks on the points that a figure of an array must leave out. A range need only skip those that ghost
 * cells alone have, whose values may be stale. A figure that `counts` must also meet each shared point once, and for
 * that the pieces trade their seams. Collective.
 */
export function countedOnce(
  data: DataObject,
  select: (leaf: Leaf) => SelectedArray,
  counts: boolean,
  ranks: Ranks,
): DataObject {
  if (!counts) {
    const mark = (leaf: Leaf): Leaf =>
      isDataset(leaf) && hasBits(leaf, "CELLS", DUPLICATE, ranks) ? withGhostPoints(leaf, ranks) : leaf;
    return mapLeaves(data, mark, true);
  }
  const isOnPoints = leavesOf(data).some((leaf) => associationIn(leaf, select) === "POINTS");
  if (!ranks.communicator.allReduce([Number(isOnPoints)], "max")[0]) return data;
  return withGhostLayers(data, 0, { ...ranks, derive: (_data, _key, build) => build(ranks) }).data;
}
