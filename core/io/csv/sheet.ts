// Turns rows into the lines of a CSV file (RFC 4180).
import { type DataArray, isFloat } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { doubleText, textsOf } from "../number-text.ts";
import type { Output } from "../output-file.ts";
import type { Rows } from "./rows.ts";

export interface Style {
  readonly fieldDelimiter: string;
  readonly precision?: number;
  readonly useScientificNotation: boolean;
  /** Writes a whole float as 1.0, for readers that take a column's type from its first row. */
  readonly marksFloats?: boolean;
}

/** Gives a column's field in each row. */
type Column = (row: number) => string;

/** A spreadsheet would run a text that opens with one of these signs as a formula, unless an apostrophe comes first. */
export function quoteField(text: string): string {
  return `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
}

export const markedFloat = (text: string): string => text.replace(/^-?\d+(?=e|$)/, "$&.0");

function fieldsOf(array: DataArray, style: Style, memory: Memory): Column {
  const { precision, useScientificNotation } = style;
  const values = interleaved(array, memory);
  if (!ArrayBuffer.isView(values)) return (at) => quoteField(values[at]);
  const textAt = textsOf(values);
  if (isFloat(array) && style.marksFloats) return (at) => markedFloat(textAt(at));
  if (!isFloat(array) || (precision === undefined && !useScientificNotation)) return textAt;
  return (at) => {
    const value = values[at] as number;
    if (!Number.isFinite(value)) return textAt(at);
    if (!useScientificNotation) return doubleText(Number(value.toPrecision(precision)));
    return precision === undefined ? Number(textAt(at)).toExponential() : value.toExponential(precision);
  };
}

/** The rows of several blocks under one header. Where a block lacks a column, its fields are empty. */
export class Sheet {
  /** Each block's columns, by their field in the header. */
  readonly #parts: (Pick<Rows, "count" | "moments"> & { readonly columns: Map<string, Column> })[];
  readonly delimiter: string;

  /** `constants` are the first columns, and hold the same number in every row that has no `moments`. */
  constructor(
    blocks: readonly Rows[],
    constants: Readonly<Record<string, number>>,
    style: Style,
    memory: Memory,
  ) {
    this.delimiter = style.fieldDelimiter;
    const filled = blocks.filter(({ count }) => count > 0);
    this.#parts = (filled.length > 0 ? filled : blocks).map(({ count, arrays, block, moments }) => {
      const columns = new Map<string, Column>();
      function add(name: string, column: Column): void {
        let unique = name;
        for (let copy = 2; columns.has(quoteField(unique)); copy++) unique = `${name} (${copy})`;
        columns.set(quoteField(unique), column);
      }
      for (const [at, [name, value]] of Object.entries(constants).entries())
        add(name, (row) => doubleText(moments?.[at][row] ?? value));
      if (block !== undefined) add("Block", () => quoteField(block));
      for (const array of arrays) {
        const { name, components, tuples } = array;
        const fieldAt = fieldsOf(array, style, memory);
        for (let at = 0; at < components; at++)
          add(components > 1 ? `${name}:${at}` : name, (row) =>
            row < tuples ? fieldAt(row * components + at) : "",
          );
      }
      return { count, columns, moments };
    });
  }

  get rowCount(): number {
    return this.#parts.reduce((sum, { count }) => sum + count, 0);
  }

  /** The fields of the first line, quoted. */
  get header(): string[] {
    return [...new Set(this.#parts.flatMap(({ columns }) => [...columns.keys()]))];
  }

  write(output: Output): void {
    output.write(`${this.header.join(this.delimiter)}\n`);
    this.writeRows(output, this.header);
  }

  /** Writes the rows, in the columns of `header`. They go step by step, since a restart cuts the file at a step. */
  writeRows(output: Output, header: readonly string[]): void {
    const cursors = this.#parts.map(({ count, columns, moments }) => ({
      row: 0,
      ordered: header.map((field) => columns.get(field) ?? (() => "")),
      stepOf: (row: number): number => (row < count ? (moments?.[0][row] ?? 0) : Infinity),
    }));
    for (let step = -Infinity; step < Infinity; ) {
      let next = Infinity;
      for (const cursor of cursors) {
        const { ordered, stepOf } = cursor;
        for (; stepOf(cursor.row) <= step; cursor.row++) {
          let line = ordered[0](cursor.row);
          for (let at = 1; at < ordered.length; at++) line += this.delimiter + ordered[at](cursor.row);
          output.write(`${line}\n`);
        }
        next = Math.min(next, stepOf(cursor.row));
      }
      step = next;
    }
  }
}
