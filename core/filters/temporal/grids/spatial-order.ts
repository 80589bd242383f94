import type { Floats } from "../../../data/array.ts";
import { heap } from "../../../data/memory.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";

/** Positions that differ by less than this share of the greatest coordinate differ only by rounding. */
export const SAME_PLACE = 2 ** -40;
/** Coordinates are compared in steps of this share of it, whose ends are off round numbers. */
const STEP = 2 ** -30;
const SHIFT = 0.381966;

export function greatestCoordinate(xyz: Floats): number {
  let greatest = Number.MIN_VALUE / SAME_PLACE;
  for (let at = 0; at < xyz.length; at++)
    if (Number.isFinite(xyz[at])) greatest = Math.max(greatest, Math.abs(xyz[at]));
  return greatest;
}

/** The ids of some points by z, then y, then x. It is an image's own order, and does not depend on who held them. */
export function spatialOrder(xyz: Floats): Int32Array {
  const step = STEP * greatestCoordinate(xyz);
  const keys = Float64Array.from(xyz, (value) => Math.floor(value / step + SHIFT));
  return everyId(xyz.length / 3, heap).sort(
    (a, b) =>
      keys[3 * a + 2] - keys[3 * b + 2] || keys[3 * a + 1] - keys[3 * b + 1] || keys[3 * a] - keys[3 * b],
  );
}
