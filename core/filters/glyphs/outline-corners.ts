import { perAxis } from "../../data/counts.ts";
import { DATASET_KINDS } from "../../data/dataset.ts";
import { blockCorners } from "../../kernels/shapes/block-boxes.ts";
import { Sketch } from "../../kernels/shapes/sketch.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { number } from "../../pipeline/property-types.ts";

/** Three short lines at each corner of the bounding box of each block, over all ranks. They are on the first rank. */
export const OutlineCorners = defineGlobalFilter({
  name: "OutlineCorners",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The share of its edge that each line covers. */
    cornerFactor: number(0.2, { min: 0.001, max: 0.5 }),
  },
  carries: () => [],
  execute(input, { cornerFactor }, context) {
    const boxes = blockCorners(input, context);
    const sketch = new Sketch(32 * boxes.length, context);
    for (const corners of boxes) {
      for (const [corner, from] of corners.entries()) {
        const id = sketch.point(from);
        for (const to of [1, 2, 4].map((across) => corners[corner ^ across])) {
          const end = perAxis((axis) => from[axis] + cornerFactor * (to[axis] - from[axis]));
          sketch.cell("lines", [id, sketch.point(end)]);
        }
      }
    }
    return sketch.finish();
  },
});
