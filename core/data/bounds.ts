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
  const [is, js, ks] = lattice.axes.map((axis) => [0, axis.length - 1]);
  return Float64Array.from(
    is.flatMap((i) => js.flatMap((j) => ks.flatMap((k) => latticePoint(lattice, i, j, k)))),
  );
}

/** Nearly every point lies within the box so far, and then costs six comparisons that the processor foresees. */
function widen(box: Float64Array, xyz: Floats): void {
  for (let at = 0; at < xyz.length; at += 3) {
    at = firstOutside(box, xyz, at);
    for (let axis = 0; axis < 3 && at < xyz.length; axis++) {
      const value = xyz[at + axis];
      if (!Number.isFinite(value)) continue;
      if (value < box[2 * axis]) box[2 * axis] = value;
      if (value > box[2 * axis + 1]) box[2 * axis + 1] = value;
    }
  }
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
export function boundsOf(data: DataObject, memory: Memory): Bounds {
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  for (const leaf of leavesOf(data))
    if (leaf.kind !== "table" && pointCount(leaf) > 0) widen(box, outermostPoints(leaf, memory));
  return [...box] as Bounds;
}
