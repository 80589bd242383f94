import { leavesOf } from "./composite.ts";
import { pointCount } from "./counts.ts";
import type { Bounds, DataObject, Dataset } from "./dataset.ts";
import type { Memory } from "./memory.ts";
import { latticeOf, latticePoint, pointsOf } from "./points.ts";

/** Points whose bounds are the dataset's: for a lattice, its eight corners. */
function outermostPoints(data: Dataset, memory: Memory): ArrayLike<number> {
  if ("points" in data) return pointsOf(data, memory);
  const lattice = latticeOf(data, memory);
  const [is, js, ks] = lattice.axes.map((axis) => [0, axis.length - 1]);
  return is.flatMap((i) => js.flatMap((j) => ks.flatMap((k) => latticePoint(lattice, i, j, k))));
}

/** The box around this rank's finite coordinates. With none, each least value is `Infinity` and each greatest `-Infinity`. */
export function boundsOf(data: DataObject, memory: Memory): Bounds {
  const bounds: Bounds = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];
  for (const leaf of leavesOf(data)) {
    if (leaf.kind === "table" || pointCount(leaf) === 0) continue;
    const points = outermostPoints(leaf, memory);
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) {
        const value = points[at + axis];
        if (!Number.isFinite(value)) continue;
        if (value < bounds[2 * axis]) bounds[2 * axis] = value;
        if (value > bounds[2 * axis + 1]) bounds[2 * axis + 1] = value;
      }
    }
  }
  return bounds;
}
