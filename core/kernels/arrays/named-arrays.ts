// Keeps the arrays that lists name, as PassArrays and the writers do.

import { type Association, ATTRIBUTE_KEYS, arraysOf, findArray } from "../../data/attributes.ts";
import { type DataObject, isComposite } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import type { Fields, ValuesOf } from "../../pipeline/property.ts";
import { list, optional, text } from "../../pipeline/property-types.ts";

/** A list that is left out keeps every array of its kind, and `[]` keeps none. */
export const ARRAY_LISTS = {
  /** The point arrays to keep. */
  pointDataArrays: optional(list(text())),
  /** The cell arrays to keep. */
  cellDataArrays: optional(list(text())),
  /** The field arrays to keep. */
  fieldDataArrays: optional(list(text())),
  /** The columns of a table to keep. */
  rowDataArrays: optional(list(text())),
};

export type ArrayLists = ValuesOf<typeof ARRAY_LISTS>;

interface NamedArray {
  readonly association: Association;
  readonly name: string;
}

/** The simulation's fields that may be kept. A name does not say where its array is, so that takes both lists. */
export function keptFields({ pointDataArrays, cellDataArrays, ...others }: ArrayLists): Fields {
  if (!pointDataArrays || !cellDataArrays) return "all";
  return [pointDataArrays, cellDataArrays, others.fieldDataArrays ?? [], others.rowDataArrays ?? []].flat();
}

function givenLists(lists: ArrayLists): [Association, readonly string[]][] {
  const all: [Association, readonly string[] | undefined][] = [
    ["POINTS", lists.pointDataArrays],
    ["CELLS", lists.cellDataArrays],
    ["FIELD", lists.fieldDataArrays],
    ["ROWS", lists.rowDataArrays],
  ];
  return all.flatMap(([association, names]) => (names ? [[association, names]] : []));
}

function holds(data: DataObject | null, wanted: NamedArray): boolean {
  if (!data) return false;
  if (findArray(arraysOf(data, wanted.association), wanted.name)) return true;
  return isComposite(data) && data.blocks.some((block) => holds(block.data, wanted));
}

/** The listed arrays that no block on any rank has. Collective. */
export function missingArrays(data: DataObject, lists: ArrayLists, communicator: Communicator): NamedArray[] {
  const wanted = givenLists(lists).flatMap(([association, names]) =>
    names.map((name) => ({ association, name })),
  );
  const here = wanted.map((array) => Number(holds(data, array)));
  const anywhere = communicator.allReduce(here, "max");
  return wanted.filter((_, at) => !anywhere[at]);
}

/** Ghost marks are always kept, and so are the arrays that give cells their shape, and a history's step and time. */
export function keepArrays(data: DataObject, lists: ArrayLists): DataObject {
  const kept = givenLists(lists)
    .filter(([association]) => ATTRIBUTE_KEYS[association] in data)
    .map(([association, names]) => [
      ATTRIBUTE_KEYS[association],
      arraysOf(data, association).filter(
        (array, at) =>
          (at < 2 && association === "ROWS" && "isHistory" in data) ||
          array.name === GHOST_ARRAY ||
          givesShape(array) ||
          names.includes(array.name),
      ),
    ]);
  const blocks =
    isComposite(data) &&
    data.blocks.map((block) => ({ ...block, data: block.data && keepArrays(block.data, lists) }));
  return { ...data, ...Object.fromEntries(kept), ...(blocks && { blocks }) };
}
