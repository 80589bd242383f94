import type { Floats } from "./array.ts";
import { leavesOf } from "./composite.ts";
import { pointCount } from "./counts.ts";
import type { Bounds, DataObject, Dataset } from "./dataset.ts";
import type { Memory } from "./memory.ts";
import { latticeOf, latticePoint, pointsOf } from "./points.ts";

/** Points whose bounds are the dataset's: for a lattice, its eight corners. */
function outermostPoints(data: Dataset, memory: Memory): Floats {
  if ("points" in data) return pointsOf(data, memory);
  const lattice = latticeOf(data, memory);
  const [xs, ys, zs] = lattice.axes;
  const corners = new Float64Array(24);
  for (let corner = 0; corner < 8; corner++) {
    const [i, j, k] = [corner & 1 && xs.length - 1, corner & 2 && ys.length - 1, corner & 4 && zs.length - 1];
    corners.set(latticePoint(lattice, i, j, k), 3 * corner);
  }
  return corners;
}

/** Nearly every point lies within the box so far, and then costs six comparisons that the processor foresees. */
export function widen(box: Float64Array, xyz: Floats): Float64Array {
  for (let at = 0; at < xyz.length; at += 3) {
    at = firstOutside(box, xyz, at);
    for (let axis = 0; axis < 3 && at < xyz.length; axis++) {
      const value = xyz[at + axis];
      if (!Number.isFinite(value)) continue;
      if (value < box[2 * axis]) box[2 * axis] = value;
      if (value > box[2 * axis + 1]) box[2 * axis + 1] = value;
    }
  }
  return box;
}

function firstOutside(box: Float64Array, xyz: Floats, start: number): number {
  const x0 = box[0];
  const x1 = box[1];
  const y0 = box[2];
  const y1 = box[3];
  const z0 = box[4];
  const z1 = box[5];
  let at = start;
  for (; at < xyz.length; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    if (x < x0 || x > x1 || y < y0 || y > y1 || z < z0 || z > z1) break;
  }
  return at;
}

/** The box around this rank's finite coordinates. With none, each least value is `Infinity` and each greatest `-Infinity`. */
export function boundsOf(data: DataObject, memory: Memory, widenBy = widen): Bounds {
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  for (const leaf of leavesOf(data))
    if (leaf.kind !== "table" && pointCount(leaf) > 0) widenBy(box, outermostPoints(leaf, memory));
  // Adding 0 turns -0 into 0, since the order of the points would decide which of the two is found.
  return Array.from(box, (side) => side + 0) as Bounds;
}
