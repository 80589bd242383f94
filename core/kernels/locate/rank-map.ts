// Tells which ranks may hold a position, from the boxes around their data.
import { neighboursWithin } from "../../parallel/neighbours.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { BoxTree } from "./box-tree.ts";

export type RankBox = readonly [rank: number, box: ArrayLike<number>];

const [HOLDERS, SEEKERS] = [0, 1];

/** The ranks whose `held` boxes meet this rank's `sought` one. Collective. */
export function ranksWithin(held: Iterable<number>, sought: Iterable<number>, ranks: Ranks): RankBox[] {
  const notices = [
    { group: 0, camp: HOLDERS, box: [...held] },
    { group: 0, camp: SEEKERS, box: [...sought] },
  ];
  return neighboursWithin(notices, 0, ranks)[SEEKERS].map(({ rank, box }) => [rank, box]);
}

export class RankMap {
  readonly #tree: BoxTree;

  constructor(boxes: readonly RankBox[], ranks: Ranks) {
    this.#tree = new BoxTree(boxes.length, ranks);
    for (const [rank, box] of boxes) this.#tree.add(rank, Float64Array.from(box));
  }

  around(position: Float64Array): number[] {
    const count = this.#tree.around(position);
    return this.#tree.found.slice(0, count);
  }
}
