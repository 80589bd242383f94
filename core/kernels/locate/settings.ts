// What the filters that sample a domain have in common.
import { perAxis } from "../../data/counts.ts";
import type { DataObject, Vector3 } from "../../data/dataset.ts";
import { globalBounds, type Ranks } from "../../parallel/statistics.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, number } from "../../pipeline/property-types.ts";
import { type Reach, USUAL_REACH } from "./locator.ts";

export const PROBE_PROPERTIES = {
  /** A point belongs to a cell if it is within a thousandth of that cell's diagonal. Otherwise `tolerance` holds. */
  computeTolerance: boolean(true),
  /** How far outside a cell a point may lie, when `computeTolerance` is off. */
  tolerance: number(Number.EPSILON, { min: 0 }),
  /** Keeps the field arrays. */
  passFieldArrays: boolean(true),
};

export function reachOf({ computeTolerance, tolerance }: ValuesOf<typeof PROBE_PROPERTIES>): Reach {
  return computeTolerance ? USUAL_REACH : { relative: 0, absolute: tolerance };
}

export interface Box {
  readonly low: Vector3;
  readonly high: Vector3;
  readonly center: Vector3;
  readonly longestSide: number;
}

/** The box around the points of all ranks, from which ParaView takes its defaults. With no points, the origin. */
export function boxAround(data: DataObject, ranks: Ranks): Box {
  const bounds = globalBounds(data, ranks).map((bound) => (Number.isFinite(bound) ? bound : 0));
  const [low, high] = [0, 1].map((side) => perAxis((axis) => bounds[2 * axis + side]));
  const center = perAxis((axis) => (low[axis] + high[axis]) / 2);
  return { low, high, center, longestSide: Math.max(...perAxis((axis) => high[axis] - low[axis])) };
}
