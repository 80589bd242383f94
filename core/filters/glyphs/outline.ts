import { DATASET_KINDS } from "../../data/dataset.ts";
import { Sketch } from "../../kernels/shapes/sketch.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { blockCorners } from "./block-boxes.ts";

/** The twelve edges of the bounding box of each block, over all ranks. The lines are on the first rank. */
export const Outline = defineGlobalFilter({
  name: "Outline",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {},
  carries: () => [],
  execute(input, _, context) {
    const boxes = blockCorners(input, context);
    const sketch = new Sketch(8 * boxes.length, context);
    for (const corners of boxes) {
      const ids = corners.map((corner) => sketch.point(corner));
      for (const across of [1, 2, 4]) {
        for (const [corner, id] of ids.entries())
          if (!(corner & across)) sketch.cell("lines", [id, id + across]);
      }
    }
    return sketch.finish();
  },
});
