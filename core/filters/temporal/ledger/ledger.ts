// Columns that grow at their ends, at a cost that does not depend on how long they are.
import {
  type DataArray,
  isFloat,
  NUMERIC_TYPES,
  type NumericType,
  type TypedArray,
  valuesFrom,
} from "../../../data/array.ts";
import { findArray } from "../../../data/attributes.ts";
import { heap, type Memory, type TypedArrayClass } from "../../../data/memory.ts";
import { floats, interleaved } from "../../../data/values.ts";
import { quote, refuse } from "../../../diagnostics/problem.ts";
import { pickArrays } from "../../../kernels/arrays/transfer.ts";

/** Plain data. A row never changes once it is written, so a result may share the memory. */
export interface Ledger {
  readonly rows: number;
  /** Interleaved numbers, in buffers that may have room for more rows. */
  readonly columns: readonly DataArray[];
}

export const EMPTY_LEDGER: Ledger = { rows: 0, columns: [] };
const GROWTH = 1.5;

/** What a row holds in a column that it had no value for. */
export function blank(array: DataArray, start: number, end: number): void {
  if (isFloat(array)) (array.buffers[0] as Float64Array).fill(Number.NaN, start, end);
}

function valuesAs(type: DataArray["type"], array: DataArray, memory: Memory): never {
  return (array.type === type ? interleaved(array, memory) : floats(array, memory)) as never;
}

/** A column that has the `known` one's rows, and room for the `added` ones. Numbers of two types become doubles. */
function withRoom(
  known: DataArray | undefined,
  added: DataArray | undefined,
  rows: number,
  total: number,
  memory: Memory,
): DataArray {
  const model = (known ?? added) as DataArray;
  const { name, components } = model;
  if (added && added.components !== components)
    refuse(
      `${quote(name)} has another number of components than in the samples before`,
      "Give it alike in every step",
    );
  const type = (added && added.type !== model.type ? "Float64" : model.type) as NumericType;
  if (known?.type === type && known.buffers[0].length >= total * components) return known;
  const Type: TypedArrayClass<TypedArray> = NUMERIC_TYPES[type];
  const values = heap.zeros(Type, Math.ceil(rows > 0 ? GROWTH * total : total) * components);
  const column = { ...model, type, buffers: [values], stride: components };
  if (known) values.set(valuesAs(type, known, memory));
  else blank(column, 0, rows * components);
  return column;
}

/** The ledger with more rows, and with any columns that are new. Text is left out. The one before stays as it is. */
export function withRows(ledger: Ledger, added: Ledger, memory: Memory): Ledger {
  const total = ledger.rows + added.rows;
  const [before, now] = [ledger, added].map(
    ({ columns }) =>
      new Map(columns.filter(({ type }) => type !== "String").map((column) => [column.name, column])),
  );
  const columns = Array.from(new Set([...before.keys(), ...now.keys()]), (name) => {
    const array = now.get(name);
    const column = withRoom(before.get(name), array, ledger.rows, total, memory);
    const start = ledger.rows * column.components;
    if (array) (column.buffers[0] as TypedArray).set(valuesAs(column.type, array, memory), start);
    else blank(column, start, total * column.components);
    return { ...column, tuples: total };
  });
  return { rows: total, columns };
}

export function joinLedgers(ledgers: readonly Ledger[], memory: Memory): Ledger {
  return ledgers.reduce((joined, next) => withRows(joined, next, memory), EMPTY_LEDGER);
}

/** The last rows, in the same memory. The earlier ones are freed when it next grows. */
export function lastRows(ledger: Ledger, count: number): Ledger {
  const dropped = ledger.rows - count;
  if (dropped <= 0) return ledger;
  const columns = ledger.columns.map((column) => ({
    ...column,
    tuples: count,
    buffers: [valuesFrom(column.buffers[0], dropped * column.components)],
  }));
  return { rows: count, columns };
}

export function pickRows({ columns }: Ledger, ids: Int32Array, memory: Memory): Ledger {
  return { rows: ids.length, columns: pickArrays(columns, ids, memory) };
}

/** A column as floats. It is empty if there is none of that name. */
export function numbersIn({ columns }: Ledger, name: string, memory: Memory): ArrayLike<number> {
  const column = findArray(columns, name);
  return column ? floats(column, memory) : [];
}
