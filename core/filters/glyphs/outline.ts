import { DATASET_KINDS } from "../../data/dataset.ts";
import { blockOutlines } from "../../kernels/shapes/block-boxes.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";

/** The twelve edges of the bounding box of each block, over all ranks. The lines are on the first rank. */
export const Outline = defineGlobalFilter({
  name: "Outline",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {},
  carries: () => [],
  execute: (input, _, context) => blockOutlines(input, context),
});
