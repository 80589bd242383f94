import { type Association, ATTRIBUTE_KEYS, arraysOf, findArray } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { type DataObject, isComposite } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { selectArray } from "../../data/select.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { list, optional, text } from "../../pipeline/property-types.ts";

type Choice = readonly [Association, readonly string[]];

function holds(data: DataObject | null, association: Association, name: string): boolean {
  if (!data) return false;
  if (findArray(arraysOf(data, association), name)) return true;
  return isComposite(data) && data.blocks.some((block) => holds(block.data, association, name));
}

/** Refuses a name that no block on any rank has. */
function checkNames(data: DataObject, choices: readonly Choice[], communicator: Communicator): void {
  const wanted = choices.flatMap(([association, names]) => names.map((name) => ({ association, name })));
  const here = wanted.map(({ association, name }) => Number(holds(data, association, name)));
  const missing = wanted[communicator.allReduce(here, "max").indexOf(0)];
  const leaf = leavesOf(data).find((candidate) => !isEmpty(candidate));
  if (missing && leaf) selectArray(leaf, missing);
}

function keepOnly(data: DataObject, choices: readonly Choice[]): DataObject {
  const kept = choices
    .filter(([association]) => ATTRIBUTE_KEYS[association] in data)
    .map(([association, names]) => [
      ATTRIBUTE_KEYS[association],
      arraysOf(data, association).filter(({ name }) => name === GHOST_ARRAY || names.includes(name)),
    ]);
  const blocks =
    isComposite(data) &&
    data.blocks.map((block) => ({ ...block, data: block.data && keepOnly(block.data, choices) }));
  return { ...data, ...Object.fromEntries(kept), ...(blocks && { blocks }) };
}

/**
 * Keeps the arrays that are named, and the ghost marks. A list that is left out keeps every array of its kind, and
 * `[]` keeps none. Give both the point and the cell list, and the simulation is asked for no other field.
 *
 * @lacks VertexDataArrays, EdgeDataArrays
 */
export const PassArrays = defineGlobalFilter({
  name: "PassArrays",
  memory: "negligible",
  properties: {
    /** The point arrays to keep. */
    pointDataArrays: optional(list(text())),
    /** The cell arrays to keep. */
    cellDataArrays: optional(list(text())),
    /** The field arrays to keep. */
    fieldDataArrays: optional(list(text())),
    /** The columns of a table to keep. */
    rowDataArrays: optional(list(text())),
  },
  // Naming an array is asking for it, even if nothing downstream does.
  reads: (lists) => Object.values(lists).flatMap((names) => names ?? []),
  carries: ({ pointDataArrays, cellDataArrays, fieldDataArrays, rowDataArrays }) =>
    pointDataArrays && cellDataArrays
      ? [pointDataArrays, cellDataArrays, fieldDataArrays, rowDataArrays].flatMap((names) => names ?? [])
      : "all",
  execute(input, { pointDataArrays, cellDataArrays, fieldDataArrays, rowDataArrays }, { communicator }) {
    const lists = {
      POINTS: pointDataArrays,
      CELLS: cellDataArrays,
      FIELD: fieldDataArrays,
      ROWS: rowDataArrays,
    };
    const choices = Object.entries(lists).filter(([, names]) => names) as unknown as Choice[];
    checkNames(input, choices, communicator);
    return keepOnly(input, choices);
  },
});
