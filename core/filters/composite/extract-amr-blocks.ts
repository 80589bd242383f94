import { CatalyzeError } from "../../diagnostics/problem.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { integer, list } from "../../pipeline/property-types.ts";
import { asAmr, selectAmrBlocks } from "./amr-selection.ts";

/** Takes blocks out of AMR data, as a multiblock. Each is whole: cells under a finer level are no longer blanked. */
export const ExtractAMRBlocks = defineGlobalFilter({
  name: "ExtractAMRBlocks",
  memory: "negligible",
  produces: "multiblock",
  properties: {
    /** For each block, its level and then its index in that level: `[0, 0, 1, 4]` is two blocks. */
    selectedDataSets: list(integer(undefined, { min: 0 })),
  },
  validate({ selectedDataSets }) {
    const { length } = selectedDataSets;
    if (length % 2 === 0) return;
    throw new CatalyzeError(
      `"selectedDataSets" ends with level ${selectedDataSets[length - 1]}, which has no index.`,
      {
        path: ["selectedDataSets", length - 1],
        remedy: "Give a level and an index for each block. ExtractLevel takes whole levels.",
      },
    );
  },
  execute(input, { selectedDataSets: pairs }, context) {
    const describe = (level: number, index: number): string => `block ${index} in level ${level}`;
    const wanted = new Set(pairs.flatMap((level, at) => (at % 2 ? [] : describe(level, pairs[at + 1]))));
    const output = selectAmrBlocks(
      asAmr(input),
      (level, index) => wanted.delete(describe(level, index)),
      context,
    );
    // Blocks come and go as a simulation refines, so one that is absent is no error.
    const [absent] = wanted;
    if (absent) context.warn(`There is no ${absent}.`, "Levels and blocks count from 0.");
    return output;
  },
});
