import { levelsAsBlocks } from "../../data/composite.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { inputIdsOf } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { list, text } from "../../pipeline/property-types.ts";

/**
 * Makes its inputs the blocks of one multiblock. Nothing is copied. AMR becomes a block for each level.
 *
 * @lacks OutputType
 */
export const GroupDatasets = defineGlobalFilter({
  name: "GroupDatasets",
  memory: "negligible",
  produces: "multiblock",
  ports: { input: { multiple: true } },
  properties: {
    /** A name for each input. By default, its id in the pipeline. */
    blockNames: list(text(), []),
  },
  execute(inputs, { blockNames }, context) {
    const inputIds = inputIdsOf(context);
    if (blockNames.length > inputs.length) {
      throw new CatalyzeError(`It has ${blockNames.length} block names for ${inputs.length} inputs.`, {
        remedy: "Give one name for each input.",
      });
    }
    const blocks = inputs.map((data, at) => ({
      name: blockNames[at] ?? inputIds[at],
      data: data.kind === "amr" ? levelsAsBlocks(data) : data,
    }));
    return { kind: "multiblock", blocks, fieldData: [] };
  },
});
