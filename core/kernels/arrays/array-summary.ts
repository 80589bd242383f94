// The arrays of a dataset or of all blocks together, with their ranges.
import type { DataArray, Role, ValueType } from "../../data/array.ts";
import { type Association, arraysOf } from "../../data/attributes.ts";
import type { DataObject, Leaf } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { singleProcess } from "../../parallel/communicator.ts";
import { type Statistics, selectComponent, statisticsOf } from "../../parallel/statistics.ts";
import { withScratch } from "./scratch.ts";

/** The least and the greatest value, or `null` if there is no number. */
export type Range = readonly [number, number] | null;

export interface ArraySummary {
  readonly name: string;
  readonly association: Association;
  readonly type: ValueType;
  readonly components: number;
  readonly tuples: number;
  readonly active: readonly Role[];
  /** One for each component. Ghosts and `NaN` are left out. */
  readonly ranges: readonly Range[];
  readonly nans: number;
}

const ASSOCIATIONS: readonly Association[] = ["POINTS", "CELLS", "ROWS", "FIELD"];
const NO_GHOSTS: Leaf = { kind: "table", rowData: [], fieldData: [] };

interface Measuring {
  readonly memory?: Memory;
  /** An array of several components gets one more range, that of its lengths. */
  readonly magnitude?: boolean;
}

function measure(
  data: DataObject,
  association: Association,
  array: DataArray,
  { memory = heap, magnitude }: Measuring,
): Statistics[] {
  if (array.type === "String" || array.tuples === 0) return [];
  const leaf = association === "FIELD" || array.name === GHOST_ARRAY ? NO_GHOSTS : data;
  const components: (number | undefined)[] = Array.from({ length: array.components }, (_, at) => at);
  if (magnitude && array.components > 1) components.push(undefined);
  const measured: Statistics[] = [];
  for (const component of components) {
    const select = () => selectComponent({ ...array, association }, component);
    withScratch({ ...memory, communicator: singleProcess }, (ranks) =>
      measured.push(statisticsOf(leaf, select, ranks)),
    );
  }
  return measured;
}

/** The arrays of the data itself, without those of its blocks. */
export function summarizeArrays(data: DataObject, measuring: Measuring = {}): ArraySummary[] {
  return ASSOCIATIONS.flatMap((association) =>
    arraysOf(data, association).map((array): ArraySummary => {
      const { name, type, components, tuples, roles: active } = array;
      const measured = measure(data, association, array, measuring);
      const ranges = measured.map(({ min, max, count }): Range => (count > 0 ? [min, max] : null));
      const nans = measured.slice(0, components).reduce((total, component) => total + component.nans, 0);
      return { name, association, type, components, tuples, active, ranges, nans };
    }),
  );
}

function uniteRanges(a?: Range, b?: Range): Range {
  return a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : (a ?? b ?? null);
}

/** Joins the arrays that several blocks have in common. */
export function uniteArrays(arrays: readonly ArraySummary[]): ArraySummary[] {
  const united = new Map<string, ArraySummary>();
  for (const array of arrays) {
    const key = JSON.stringify([array.association, array.name, array.type, array.components]);
    const { tuples = 0, nans = 0, ranges = [] } = united.get(key) ?? {};
    const length = Math.max(ranges.length, array.ranges.length);
    united.set(key, {
      ...array,
      tuples: tuples + array.tuples,
      nans: nans + array.nans,
      ranges: Array.from({ length }, (_, at) => uniteRanges(ranges[at], array.ranges[at])),
    });
  }
  const order = ({ association }: ArraySummary): number => ASSOCIATIONS.indexOf(association);
  return [...united.values()].sort((a, b) => order(a) - order(b));
}
