// Reads the values of `DataArray` elements, however they are stored.
import {
  type DataArray,
  dataArray,
  NUMERIC_TYPES,
  type NumericType,
  type TypedArray,
  type Values,
} from "../../data/array.ts";
import { MAX_COMPONENTS } from "../../data/limits.ts";
import { bytesOf, heap, type TypedArrayClass } from "../../data/memory.ts";
import { toIndices } from "../../data/meshes.ts";
import { inContext, quote, quoteAll } from "../../diagnostics/problem.ts";
import { decodeBytes } from "../../text/decode.ts";
import { ByteSource, swapBytes } from "../byte-source.ts";
import { narrow } from "../narrow.ts";
import { TextScanner } from "../text-scanner.ts";
import { UNNAMED } from "../xml-names.ts";
import { type BinaryArray, type BinaryLayout, openBinary } from "./binary.ts";
import { type ByteStream, base64Stream, rawStream } from "./byte-stream.ts";
import { COMPRESSORS } from "./compressors.ts";
import type { Span, XmlElement } from "./elements.ts";

const TYPES = [...Object.keys(NUMERIC_TYPES), "String", "Bit"];
/** Values are read so many at a time. A view of more bytes than 2^32 cannot be made. */
const BATCH = 1 << 17;

const describe = (element: XmlElement): string => `array ${quote(element.attributes.get("Name") ?? "")}`;

/** Picks an attribute's value from the format's words, in any letter case. */
function oneOf(element: XmlElement, name: string, words: readonly string[], fallback?: string): string {
  const given = element.keyword(name) ?? fallback ?? "";
  const word = words.find((candidate) => candidate.toLowerCase() === given.toLowerCase());
  if (word) return word;
  const owner = element.name.endsWith("Array") ? `The ${describe(element)}` : `<${element.name}>`;
  throw element.problem(
    `${owner} has the ${name} ${quote(given)}.`,
    `These can be read: ${quoteAll(words)}.`,
  );
}

/** An element's own text as one stretch. It has several only if a comment or a child stands among its values. */
function textOf({ source, text, position }: XmlElement): [ByteSource, Span] {
  if (text.length < 2) return [source, text[0] ?? { start: position, end: position }];
  const joined = Buffer.concat(text.map(({ start, end }) => source.read(start, end - start)));
  return [new ByteSource(source.file, joined), { start: 0, end: joined.length }];
}

/** Each text ends with a zero. */
function splitTexts(bytes: Buffer): string[] {
  const texts: string[] = [];
  for (let start = 0, end = bytes.indexOf(0); end >= 0; start = end + 1, end = bytes.indexOf(0, start)) {
    texts.push(decodeBytes(bytes.subarray(start, end)));
  }
  return texts;
}

/** The arrays of one file. Where a count is given, an array must have that many values; VTK ignores any more. */
export class ArrayReader {
  readonly #layout: BinaryLayout;
  readonly #appended?: { readonly start: number; readonly open: typeof rawStream };

  constructor(root: XmlElement) {
    const compressor = root.keyword("compressor") && oneOf(root, "compressor", [...COMPRESSORS.keys()]);
    this.#layout = {
      bigEndian: oneOf(root, "byte_order", ["LittleEndian", "BigEndian"], "LittleEndian") === "BigEndian",
      headerBytes: oneOf(root, "header_type", ["UInt32", "UInt64"], "UInt32") === "UInt32" ? 4 : 8,
      compressor: COMPRESSORS.get(compressor ?? ""),
    };
    const appended = root.child("AppendedData");
    if (!appended?.text.length) return;
    const scanner = new TextScanner(root.source, appended.text[0].start);
    scanner.skipSpace();
    const marked = root.source.window(scanner.position).toString("latin1", 0, 1) === "_";
    this.#appended = {
      start: scanner.position + Number(marked),
      open: oneOf(appended, "encoding", ["base64", "raw"], "base64") === "raw" ? rawStream : base64Stream,
    };
  }

  array(element: XmlElement, tuples?: number, usualComponents = 1): DataArray {
    const components = element.count("NumberOfComponents", 0) || usualComponents;
    if (components > MAX_COMPONENTS) {
      throw element.problem(`The ${describe(element)} has more than ${MAX_COMPONENTS} components.`);
    }
    const values = this.#values(element, tuples === undefined ? undefined : tuples * components);
    if (values.length % components !== 0)
      throw element.problem(`The ${describe(element)} ends inside a tuple.`);
    const name = element.attributes.get("Name") ?? "";
    const array = dataArray(name === UNNAMED ? "" : name, values, components);
    if (![...element.attributes.keys()].some((key) => key.startsWith("ComponentName"))) return array;
    const nameOf = (_: unknown, component: number) =>
      element.attributes.get(`ComponentName${component}`) ?? "";
    return { ...array, componentNames: Array.from({ length: components }, nameOf) };
  }

  /** Integers of any type as 32-bit ones, after `lead` zeros. Wider ones are never held all at once. */
  indices(element: XmlElement, count?: number, lead = 0): Int32Array {
    const type = oneOf(element, "type", Object.keys(NUMERIC_TYPES)) as NumericType;
    if (count === 0 || this.#isAscii(element)) {
      const values = this.#numbers(element, "Int32", count) as Int32Array;
      if (lead === 0) return values;
      const shifted = new Int32Array(lead + values.length);
      shifted.set(values, lead);
      return shifted;
    }
    const [binary, length] = this.#open(element, type, count);
    const indices = new Int32Array(lead + length);
    const batch = allocate(type, Math.min(length, BATCH));
    for (let at = lead; at < indices.length; at += BATCH) {
      const target = indices.subarray(at, at + BATCH);
      const values = type === "Int32" ? target : batch.subarray(0, target.length);
      this.#fill(values, binary);
      if (values === target || (type.endsWith("Int64") && narrow(values, target))) continue;
      try {
        if (/8|16/.test(type)) target.set(values as Uint8Array);
        else target.set(toIndices(element.attributes.get("Name") ?? "", values));
      } catch (error) {
        throw inContext(error, "", { place: element.source.placeAt(element.position) });
      }
    }
    return indices;
  }

  #isAscii(element: XmlElement): boolean {
    return oneOf(element, "format", ["ascii", "binary", "appended"], "ascii") === "ascii";
  }

  #values(element: XmlElement, count?: number): Values {
    const type = oneOf(element, "type", TYPES);
    if (type === "String") return this.#texts(element, count);
    if (type !== "Bit") return this.#numbers(element, type as NumericType, count);
    if (this.#isAscii(element)) return this.#numbers(element, "UInt8", count);
    const bytes = this.#numbers(element, "UInt8", count && Math.ceil(count / 8)) as Uint8Array;
    return new Uint8Array(count ?? 8 * bytes.length).map(
      (_, bit) => (bytes[bit >>> 3] >> (7 - (bit & 7))) & 1,
    );
  }

  #texts(element: XmlElement, count?: number): string[] {
    if (count === 0) return [];
    // As text, a byte above 127 may be printed with or without a sign.
    const codes = this.#numbers(element, this.#isAscii(element) ? "Int16" : "UInt8") as Uint8Array;
    const texts = splitTexts(Buffer.from(codes));
    if (texts.length >= (count ?? 0)) return texts.slice(0, count);
    throw element.problem(`The ${describe(element)} has ${texts.length} values, but needs ${count}.`);
  }

  #numbers(element: XmlElement, type: NumericType, count?: number): TypedArray {
    if (count === 0) return allocate(type, 0);
    if (this.#isAscii(element)) {
      const [source, { start, end }] = textOf(element);
      const scanner = new TextScanner(source, start, end);
      return scanner.numbers(type, count ?? scanner.countWords(), `the ${describe(element)}`);
    }
    const [binary, length] = this.#open(element, type, count);
    const values = allocate(type, length);
    for (let at = 0; at < length; at += 64 * BATCH) this.#fill(values.subarray(at, at + 64 * BATCH), binary);
    return values;
  }

  #fill(values: TypedArray, binary: BinaryArray): void {
    binary.fill(bytesOf(values));
    if (this.#layout.bigEndian) swapBytes(values);
  }

  #stream(element: XmlElement): ByteStream {
    if (element.keyword("format")?.toLowerCase() === "binary") return base64Stream(...textOf(element));
    if (!this.#appended) throw element.problem(`The ${describe(element)} is appended, but nothing is.`);
    const { source } = element;
    return this.#appended.open(source, {
      start: this.#appended.start + element.count("offset"),
      end: source.size,
    });
  }

  #open(element: XmlElement, type: NumericType, count?: number): [BinaryArray, number] {
    const refuse = (predicate: string) => element.problem(`The ${describe(element)} ${predicate}.`);
    const width = NUMERIC_TYPES[type].BYTES_PER_ELEMENT;
    const binary = openBinary(this.#stream(element), this.#layout, refuse, count && count * width);
    const held = Math.floor(binary.size / width);
    if (held < (count ?? 0)) throw refuse(`has ${held} values, but needs ${count}`);
    return [binary, count ?? held];
  }
}

function allocate(type: NumericType, length: number): TypedArray {
  return heap.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, length);
}
