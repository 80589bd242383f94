import { defineGlobalFilter } from "../../pipeline/define.ts";
import { integer, list } from "../../pipeline/property-types.ts";
import { asAmr, selectAmrBlocks } from "./amr-selection.ts";

/** Takes levels out of AMR data, as a multiblock. Each is whole: cells under a finer level are no longer blanked. */
export const ExtractLevel = defineGlobalFilter({
  name: "ExtractLevel",
  memory: "negligible",
  produces: "multiblock",
  properties: {
    /** The levels to keep. The coarsest is 0. */
    levels: list(integer(undefined, { min: 0 })),
  },
  execute(input, { levels }, context) {
    const amr = asAmr(input);
    // Levels come and go as a simulation refines, so one that is absent is no error.
    const absent = levels.find((level) => !amr.blocks.some((block) => block.level === level));
    if (absent !== undefined) context.warn(`There is no level ${absent}.`, "The coarsest is level 0.");
    return selectAmrBlocks(amr, (level) => levels.includes(level), context);
  },
});
