import { defineFilter } from "../../pipeline/define.ts";
import { withBlockId } from "./block-ids.ts";

/** Adds the cell array "BlockIdScalars": the number of the top-level block that each cell is in. */
export const BlockScalars = defineFilter({
  name: "BlockScalars",
  memory: "attributes",
  properties: {},
  execute: (input, _, context) => withBlockId(input, context.place.path[0] ?? 0, context),
});
