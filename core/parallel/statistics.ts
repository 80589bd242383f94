// Figures over all blocks and ranks. Each function is collective.
import { componentOf } from "../data/array.ts";
import type { Bounds, DataObject, Leaf } from "../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../data/ghosts.ts";
import type { Memory } from "../data/memory.ts";
import { ownedBounds } from "../data/owned-bounds.ts";
import type { SelectedArray } from "../data/select.ts";
import { magnitudes } from "../data/values.ts";
import { quote, refuse } from "../diagnostics/problem.ts";
import type { Communicator } from "./communicator.ts";
import { eachLeaf } from "./leaves.ts";

/** What a collective kernel needs. The context of a global filter is one. */
export interface Ranks extends Memory {
  readonly communicator: Communicator;
}

/** Ghosts are left out, and `NaN` counts only in `nans`. With no values, `min` is `Infinity` and `max` `-Infinity`. */
export interface Statistics {
  readonly min: number;
  readonly max: number;
  readonly sum: number;
  readonly count: number;
  readonly nans: number;
}

/** One component of an array, or the whole array when none is asked for. */
export function selectComponent(array: SelectedArray, component?: number): SelectedArray {
  if (component === undefined) return array;
  if (!Number.isInteger(component) || component < 0 || component >= array.components) {
    refuse(
      `${quote(array.name)} has no component ${component}`,
      `Choose one from 0 to ${array.components - 1}`,
    );
  }
  return { ...componentOf(array, component), association: array.association };
}

/** Measures the array that `select` picks from each leaf: a scalar's values, or a vector's lengths. */
export function statisticsOf(
  data: DataObject,
  select: (leaf: Leaf) => SelectedArray,
  ranks: Ranks,
): Statistics {
  let own: Statistics = { min: Infinity, max: -Infinity, sum: 0, count: 0, nans: 0 };
  eachLeaf(data, ranks.communicator, (leaf) => {
    const array = select(leaf);
    const values = magnitudes(array, ranks);
    const ghosts = ghostsOf(leaf, array.association, ranks);
    const unowned = array.association === "CELLS" ? UNOWNED_CELL : UNOWNED_POINT;
    let { min, max, sum, count, nans } = own;
    for (let at = 0; at < values.length; at++) {
      if (ghosts && ghosts[at] & unowned) continue;
      const value = values[at];
      if (Number.isNaN(value)) {
        nans++;
        continue;
      }
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
      count++;
    }
    own = { min, max, sum, count, nans };
  });
  // With the greatest value negated, one reduction finds both ends.
  const [min, negatedMax] = ranks.communicator.allReduce([own.min, -own.max], "min");
  const [sum, count, nans] = ranks.communicator.allReduce([own.sum, own.count, own.nans], "sum");
  return { min, max: -negatedMax, sum, count, nans };
}

/** The box around the points of all ranks, but for those that only ghost cells have. */
export function globalBounds(data: DataObject, ranks: Ranks): Bounds {
  const negateGreatest = (value: number, at: number): number => (at % 2 ? -value : value);
  const least = ranks.communicator.allReduce(ownedBounds(data, ranks).map(negateGreatest), "min");
  return Array.from(least, negateGreatest) as Bounds;
}
