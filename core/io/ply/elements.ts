// Writes PLY's elements: tables whose rows may open with a list of points.
import type { DataArray, Numbers } from "../../data/array.ts";
import { typeOf } from "../../data/array.ts";
import type { CellArray } from "../../data/dataset.ts";
import { bytesOf, type Memory } from "../../data/memory.ts";
import { floats, interleaved } from "../../data/values.ts";
import { textsOf } from "../number-text.ts";
import type { Output } from "../output-file.ts";

/** An array as adjacent properties, with a name for each component. */
export interface Columns {
  readonly names: readonly string[];
  readonly values: Numbers;
}

export interface Element {
  readonly name: string;
  readonly count: number;
  readonly lists?: CellArray;
  readonly columns: readonly Columns[];
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  Int8: "char",
  UInt8: "uchar",
  Int16: "short",
  UInt16: "ushort",
  Int32: "int",
  UInt32: "uint",
  Float32: "float",
  Float64: "double",
};

const ROWS_PER_BLOCK = 4096;

/** PLY has no 64-bit integers, so they become doubles. */
export function columnsOf(array: DataArray, names: readonly string[], memory: Memory): Columns {
  return { names, values: (array.type in TYPE_NAMES ? interleaved : floats)(array, memory) as Numbers };
}

/** Some readers take only one byte for the length of a list, so four are used only where they must be. */
function lengthBytes({ offsets }: CellArray): 1 | 4 {
  for (let row = 1; row < offsets.length; row++) if (offsets[row] - offsets[row - 1] > 255) return 4;
  return 1;
}

export function declaration({ name, count, lists, columns }: Element): string[] {
  return [
    `element ${name} ${count}`,
    ...(lists ? [`property list ${lengthBytes(lists) === 1 ? "uchar" : "int"} int vertex_indices`] : []),
    ...columns.flatMap(({ names, values }) =>
      names.map((column) => `property ${TYPE_NAMES[typeOf(values)]} ${column}`),
    ),
  ];
}

export function writeTextRows(output: Output, { count, lists, columns }: Element): void {
  const texts = columns.map(({ values }) => textsOf(values));
  for (let row = 0; row < count; row++) {
    const points = lists?.connectivity.subarray(lists.offsets[row], lists.offsets[row + 1]);
    let line = points ? ` ${points.length} ${points.join(" ")}` : "";
    for (let column = 0; column < columns.length; column++) {
      const width = columns[column].names.length;
      for (let at = row * width; at < (row + 1) * width; at++) line += ` ${texts[column](at)}`;
    }
    output.write(`${line.slice(1)}\n`);
  }
}

function copyBytes(
  source: Uint8Array,
  start: number,
  length: number,
  target: Uint8Array,
  to: number,
): number {
  for (let byte = 0; byte < length; byte++) target[to + byte] = source[start + byte];
  return to + length;
}

/** Values keep this machine's byte order, which is little-endian wherever Node runs a simulation. */
export function writeBinaryRows(output: Output, { count, lists, columns }: Element, memory: Memory): void {
  const sources = columns.map(({ values }) => bytesOf(values));
  const widths = columns.map(({ names, values }) => names.length * values.BYTES_PER_ELEMENT);
  const prefix = lists ? lengthBytes(lists) : 0;
  const ids = lists && bytesOf(lists.connectivity);
  const rowBytes = widths.reduce((sum, width) => sum + width, prefix);
  for (let first = 0; first < count; first += ROWS_PER_BLOCK) {
    const end = Math.min(count, first + ROWS_PER_BLOCK);
    const listBytes = lists ? 4 * (lists.offsets[end] - lists.offsets[first]) : 0;
    const block = memory.empty(Uint8Array, (end - first) * rowBytes + listBytes);
    for (let row = first, to = 0; row < end; row++) {
      if (ids) {
        const length = lists.offsets[row + 1] - lists.offsets[row];
        for (let byte = 0; byte < prefix; byte++) block[to++] = length >> (8 * byte);
        to = copyBytes(ids, 4 * lists.offsets[row], 4 * length, block, to);
      }
      for (let at = 0; at < sources.length; at++)
        to = copyBytes(sources[at], row * widths[at], widths[at], block, to);
    }
    output.write(block);
    memory.release(block);
  }
}
