// Reads the values of an array, as text or as big-endian bytes.
import {
  type DataArray,
  dataArray,
  NUMERIC_TYPES,
  type NumericType,
  type TypedArray,
  type Values,
  type ValueType,
} from "../../data/array.ts";
import { MAX_COMPONENTS } from "../../data/limits.ts";
import { heap, type TypedArrayClass } from "../../data/memory.ts";
import { toIndices } from "../../data/meshes.ts";
import { inContext, quote, quoteAll } from "../../diagnostics/problem.ts";
import { decodeBytes } from "../../text/decode.ts";
import { swapBytes } from "../byte-source.ts";
import { LEGACY_TYPES } from "../legacy-names.ts";
import { narrow } from "../narrow.ts";
import { parseNumber } from "../text-scanner.ts";
import type { LegacyStream } from "./stream.ts";

/** `Id` is 32 bits wide in a binary file, and 64 once it is read. A `Bit` becomes a byte. */
type FileType = ValueType | "Id" | "Bit" | "Variant";

const BATCH = 1 << 15;
const VARIANT_TEXT = "13";

const FILE_TYPES = new Map([
  ...Object.entries(LEGACY_TYPES).map(([type, name]) => [name, type]),
  ...Object.keys(NUMERIC_TYPES).map((type) => [`vtktype${type.toLowerCase()}`, type]),
  ...Object.entries({ signed_char: "Int8", long: "Int64", unsigned_long: "UInt64" }),
  ...Object.entries({ vtkidtype: "Id", bit: "Bit", variant: "Variant", utf8_string: "String" }),
] as [string, FileType][]);

function readType(stream: LegacyStream, what: string): FileType {
  const word = stream.word();
  const type = FILE_TYPES.get(word.toLowerCase());
  if (type) return type;
  if (!word) throw stream.problem(`The file ends before the type of ${what}.`);
  throw stream.problem(
    `The type of ${what} is ${quote(word)}, which cannot be read.`,
    `Use one of ${quoteAll(Object.values(LEGACY_TYPES))}. Write a space in a name as %20.`,
  );
}

/** Binary values start on the line after their keyword's. */
function startBinary(stream: LegacyStream, type: NumericType, count: number, what: string): void {
  stream.line();
  const bytes = count * NUMERIC_TYPES[type].BYTES_PER_ELEMENT;
  stream.source.require(stream.position, bytes, `the ${count} values of ${what}`);
}

function fillBinary<T extends TypedArray>(stream: LegacyStream, values: T): T {
  stream.source.readInto(values, stream.position);
  stream.position += values.byteLength;
  swapBytes(values);
  return values;
}

export function readNumbers(
  stream: LegacyStream,
  type: NumericType,
  count: number,
  what: string,
): TypedArray {
  if (!stream.binary) return stream.numbers(type, count, what);
  startBinary(stream, type, count, what);
  return fillBinary(stream, heap.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, count));
}

function readBits(stream: LegacyStream, count: number, what: string): TypedArray {
  if (!stream.binary) return stream.numbers("UInt8", count, what);
  const bytes = readNumbers(stream, "UInt8", Math.ceil(count / 8), what) as Uint8Array;
  return new Uint8Array(count).map((_, bit) => (bytes[Math.floor(bit / 8)] >> (7 - (bit % 8))) & 1);
}

/** Its length comes first, in 1, 2, 4 or 8 bytes. The two highest bits tell which. */
function readBinaryText(stream: LegacyStream, what: string): string {
  function take(length: number): Buffer {
    stream.source.require(stream.position, length, what);
    stream.position += length;
    return stream.source.read(stream.position - length, length);
  }
  const [first] = take(1);
  const rest = take((8 >> (first >> 6)) - 1);
  return decodeBytes(take(rest.reduce((length, byte) => 256 * length + byte, first & 63)));
}

export function readTexts(stream: LegacyStream, count: number, what: string): string[] {
  stream.line();
  const texts: string[] = [];
  while (texts.length < count) {
    stream.source.require(stream.position, count - texts.length, `the ${count} values of ${what}`);
    texts.push(stream.binary ? readBinaryText(stream, what) : stream.escapedLine());
  }
  return texts;
}

/** Each is a line of text, in a binary file too: VTK's number for its type, and its value. */
function readVariants(stream: LegacyStream, count: number, what: string): Values {
  stream.line();
  const texts: string[] = [];
  let areNumbers = true;
  while (texts.length < count) {
    stream.source.require(stream.position, count - texts.length, `the ${count} values of ${what}`);
    const [, type, text] = /^\s*(\d+) ?(.*)$/s.exec(stream.escapedLine()) ?? [];
    if (!type) throw stream.problem(`Value ${texts.length + 1} of ${what} does not start with its type.`);
    const number = type === VARIANT_TEXT ? undefined : parseNumber(text);
    areNumbers &&= number !== undefined && (Number.isSafeInteger(number) || !/^-?\d+$/.test(text));
    texts.push(text);
  }
  return areNumbers ? Float64Array.from(texts, (text) => Number(parseNumber(text))) : texts;
}

function readValues(stream: LegacyStream, type: FileType, count: number, what: string): Values {
  if (type === "String") return readTexts(stream, count, what);
  if (type === "Variant") return readVariants(stream, count, what);
  if (type === "Bit") return readBits(stream, count, what);
  if (type !== "Id") return readNumbers(stream, type, count, what);
  if (!stream.binary) return stream.numbers("Int64", count, what);
  return BigInt64Array.from(readNumbers(stream, "Int32", count, what) as Int32Array, BigInt);
}

/** Gives the names of the components. The rest of it is VTK's own bookkeeping, such as ranges. */
export function readMetadata(stream: LegacyStream, components: number): string[] | undefined {
  if (!stream.ahead(/^\s*metadata\s*[\r\n]/i)) return undefined;
  stream.word();
  let names: string[] | undefined;
  if (stream.accept("COMPONENT_NAMES")) {
    stream.line();
    names = Array.from({ length: components }, () => stream.escapedLine(true));
  }
  for (let keys = stream.accept("INFORMATION") ? stream.count("the number of keys") : 0; keys > 0; keys--) {
    stream.expect("NAME");
    stream.line();
    stream.expect("DATA");
    // A list of texts takes a line for each, up to the next key or an empty line.
    do stream.line();
    while (stream.ahead(/^[ \t]*\S+[ \t]*[\r\n]/));
  }
  return names;
}

/** An array from its type on. `afterType` reads what stands before the values, and gives the components. */
export function readArray(
  stream: LegacyStream,
  name: string,
  tuples: number,
  afterType: () => number,
): DataArray {
  const what = `the array ${quote(name)}`;
  const type = readType(stream, what);
  const components = afterType();
  if (components > MAX_COMPONENTS)
    throw stream.problem(`There are more than ${MAX_COMPONENTS} components in ${what}.`);
  const array = dataArray(name, readValues(stream, type, tuples * components, what), components);
  const componentNames = readMetadata(stream, components);
  return componentNames ? { ...array, componentNames } : array;
}

/** Binary 64-bit integers as 32-bit ones, never held all at once. If one does not fit, nothing counts as read. */
function readNarrowed(stream: LegacyStream, count: number, keyword: string): Int32Array | undefined {
  const { position } = stream;
  startBinary(stream, "Int64", count, keyword);
  const indices = new Int32Array(count);
  const batch = new BigInt64Array(Math.min(count, BATCH));
  for (let at = 0; at < count; at += BATCH) {
    const target = indices.subarray(at, at + BATCH);
    if (narrow(fillBinary(stream, batch.subarray(0, target.length)), target)) continue;
    stream.position = position;
    return undefined;
  }
  return indices;
}

/** Offsets or point indices of any integer type, from their type on. */
export function readIndices(stream: LegacyStream, count: number, keyword: string): Int32Array {
  const type = readType(stream, keyword);
  if (type === "String" || type === "Bit" || type === "Variant")
    throw stream.problem(`${keyword} does not hold numbers.`);
  const stored = type === "Id" || !stream.binary ? "Int32" : type;
  const narrowed = stored === "Int64" ? readNarrowed(stream, count, keyword) : undefined;
  const values = narrowed ?? readNumbers(stream, stored, count, keyword);
  readMetadata(stream, 1);
  try {
    return toIndices(keyword, values);
  } catch (error) {
    throw inContext(error, "", { place: stream.source.placeAt(stream.position) });
  }
}
