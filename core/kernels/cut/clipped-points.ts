// Numbers the points of a clip: those that it keeps, in the order of the input, and then its new ones.
import type { Memory } from "../../data/memory.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { idsWhere, placesOf } from "../ids/id-lists.ts";
import { renumberPoints } from "./point-sides.kernel.ts";

export interface ClippedPoints {
  /** The input point that each point is, or -1 for a new one. */
  readonly pointIds: Int32Array;
  /** The number of each input point that is kept. */
  readonly numbers: Int32Array;
}

/** In `lists`, new points count on from the input's. They are renumbered in place. It takes the memory of `used`. */
export function numberPoints(
  used: Uint8Array,
  newPoints: number,
  lists: readonly Int32Array[],
  memory: Memory,
): ClippedPoints {
  const kept = idsWhere(used, memory);
  const numbers = placesOf(kept, used.length, memory);
  for (const ids of lists)
    inRanges({ renumberPoints }, ids.length, memory, ids, numbers, used.length, kept.length);
  const pointIds = memory.empty(Int32Array, kept.length + newPoints, true).fill(-1, kept.length);
  pointIds.set(kept);
  memory.release(kept);
  memory.release(used);
  return { pointIds, numbers };
}
