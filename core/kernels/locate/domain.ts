import { mapLeaves } from "../../data/composite.ts";
import { cellCount } from "../../data/counts.ts";
import type { DataObject, Dataset } from "../../data/dataset.ts";
import type { Context } from "../../pipeline/context.ts";
import { BoxTree } from "./box-tree.ts";
import { CellTree } from "./cell-tree.ts";
import { LatticeLocator } from "./lattice-locator.ts";
import type { Locator, Reach, Region } from "./locator.ts";
import { MeshLocator } from "./mesh-locator.ts";

/** One dataset of a domain. */
export interface Part {
  readonly data: Dataset;
  readonly level: number;
  readonly locator: Locator;
}

function locatorOf(data: Dataset, reach: Reach, context: Context, region?: Region): Locator {
  if (!("points" in data)) return new LatticeLocator(data, reach, context);
  // A tree that is kept must serve the regions of later steps too.
  const tree = context.derive(
    data,
    "cell tree",
    (memory, isKept) => new CellTree(data, reach, memory, isKept ? undefined : region),
  );
  return new MeshLocator(data, tree, reach, context);
}

/** The cells of all this rank's blocks, as one region to search. */
export class Domain {
  /** This rank's datasets, the finest AMR level first. */
  readonly parts: Part[] = [];
  /** Ranks what `find` found against what other ranks find: the least wins. */
  cost = 0;
  readonly #partTree: BoxTree;

  /** A `region`, which must be the same on all ranks, saves sorting the cells outside it. */
  constructor(input: DataObject, reach: Reach, context: Context, region?: Region) {
    mapLeaves(input, (data, { level }) => {
      if (data.kind === "table" || cellCount(data) === 0) return null;
      this.parts.push({ data, level, locator: locatorOf(data, reach, context, region) });
      return null;
    });
    this.parts.sort((a, b) => b.level - a.level);
    this.#partTree = new BoxTree(this.parts.length, context);
    for (const [index, { locator }] of this.parts.entries()) this.#partTree.add(index, locator.bounds);
  }

  /** The box in which this rank may find a position. */
  get bounds(): Float64Array {
    return this.#partTree.bounds;
  }

  /** Which of `parts` holds a position, or -1. Its locator tells the rest. The nearest wins, then the finest. */
  find(position: Float64Array): number {
    const { parts } = this;
    const { found } = this.#partTree;
    const count = parts.length === 1 ? 1 : this.#partTree.around(position);
    let best = -1;
    this.cost = Infinity;
    for (let at = 0; at < count; at++) {
      const index = parts.length === 1 ? 0 : found[at];
      const { locator, level } = parts[index];
      if ((this.cost < 0 && index > best) || !locator.find(position)) continue;
      const cost = locator.distance || -1 - level;
      if (cost > this.cost || (cost === this.cost && index > best)) continue;
      this.cost = cost;
      best = index;
    }
    return best;
  }
}
