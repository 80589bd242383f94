import { mapLeaves } from "../../data/composite.ts";
import type { Image } from "../../data/dataset.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { asAmr } from "./amr-selection.ts";
import { withBlockId } from "./block-ids.ts";

/** Adds the cell array "BlockIdScalars" to AMR data: the level that each cell is in. */
export const LevelScalars = defineGlobalFilter({
  name: "LevelScalars",
  memory: "attributes",
  properties: {},
  execute: (input, _, context) =>
    mapLeaves(asAmr(input), (leaf, { level }) => withBlockId(leaf as Image, level, context), true),
});
