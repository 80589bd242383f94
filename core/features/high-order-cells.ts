import { leavesOf } from "../data/composite.ts";
import { greatestDegrees } from "../kernels/cells/subdivide.ts";
import type { HighOrderCellsFeature } from "../pipeline/divisions.ts";
import type { Feature } from "../pipeline/feature.ts";

/** Lets filters and pictures take Lagrange and Bezier cells, the rarer quadratic and cubic ones, and convex point sets. */
export const HighOrderCells = {
  feature: "HighOrderCells",
  divisionsFor(input, level, context) {
    const own = [0, 0];
    for (const leaf of leavesOf(input)) {
      if (leaf.kind !== "unstructured") continue;
      for (const [at, degree] of greatestDegrees(leaf, context).entries())
        own[at] = Math.max(own[at], degree);
    }
    const [highOrder, others] = context.communicator.allReduce(own, "max");
    // Every build splits the common quadratic cells at their nodes.
    if (highOrder === 0 && (others === 0 || level === 1)) return undefined;
    return level === 0 ? 1 : Math.max(highOrder, others) * 2 ** (level - 1);
  },
} satisfies HighOrderCellsFeature as Feature;
