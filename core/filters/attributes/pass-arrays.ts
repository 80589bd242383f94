import { leavesOf } from "../../data/composite.ts";
import { isEmpty } from "../../data/empty.ts";
import { selectArray } from "../../data/select.ts";
import { ARRAY_LISTS, keepArrays, keptFields, missingArrays } from "../../kernels/arrays/named-arrays.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";

/**
 * Keeps the arrays that are named, and the ghost marks. A list that is left out keeps every array of its kind, and
 * `[]` keeps none. Give both the point and the cell list, and the simulation is asked for no other field.
 *
 * @lacks VertexDataArrays, EdgeDataArrays
 */
export const PassArrays = defineGlobalFilter({
  name: "PassArrays",
  memory: "negligible",
  properties: ARRAY_LISTS,
  // Naming an array is asking for it, even if nothing downstream does.
  reads: (lists) => Object.values(lists).flatMap((names) => names ?? []),
  carries: keptFields,
  execute(input, lists, { communicator }) {
    const [missing] = missingArrays(input, lists, communicator);
    const leaf = leavesOf(input).find((candidate) => !isEmpty(candidate));
    // This refuses the name, and suggests another.
    if (missing && leaf) selectArray(leaf, missing);
    return keepArrays(input, lists);
  },
});
