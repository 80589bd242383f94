import { dataArray } from "../../data/array.ts";
import { type Association, ATTRIBUTE_KEYS, arraysOf, withArrays } from "../../data/attributes.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";

/** The data with other ghost marks. `change` gets a copy of those that it has, or zeros. */
export function withMarks<D extends Dataset>(
  data: D,
  association: Association,
  memory: Memory,
  change: (marks: Uint8Array) => void,
): D {
  const marks = memory.zeros(Uint8Array, association === "POINTS" ? pointCount(data) : cellCount(data));
  marks.set(ghostsOf(data, association, memory) ?? []);
  change(marks);
  return withArrays(data, association, dataArray(GHOST_ARRAY, marks));
}

export function setBits(marks: Uint8Array, bits: number, start = 0, end = marks.length): void {
  for (let at = start; at < end; at++) marks[at] |= bits;
}

export function clearBits(marks: Uint8Array, bits: number, start = 0, end = marks.length): void {
  for (let at = start; at < end; at++) marks[at] &= ~bits;
}

/** The data without its array of ghost marks, if that has no other bits than `DUPLICATE`. */
export function withoutDuplicateMarks<D extends Dataset>(
  data: D,
  association: Association,
  memory: Memory,
): D {
  if (hasBits(data, association, ~DUPLICATE, memory)) return data;
  const arrays = arraysOf(data, association).filter(({ name }) => name !== GHOST_ARRAY);
  return { ...data, [ATTRIBUTE_KEYS[association]]: arrays };
}

export function hasBits(data: Dataset, association: Association, bits: number, memory: Memory): boolean {
  const marks = ghostsOf(data, association, memory) ?? [];
  for (let at = 0; at < marks.length; at++) if (marks[at] & bits) return true;
  return false;
}

/** A result with no marks on its points that only the exchange brought. */
export function withMarksAsGiven(result: Dataset, given: Dataset, memory: Memory): Dataset {
  return ghostsOf(given, "POINTS", memory) ? result : withoutDuplicateMarks(result, "POINTS", memory);
}

/** The same, for a result whose ghost cells have been taken off. */
export function unmarked(owned: Dataset, given: Dataset, memory: Memory): Dataset {
  return withMarksAsGiven(withoutDuplicateMarks(owned, "CELLS", memory), given, memory);
}
