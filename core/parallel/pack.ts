// Turns plain data into bytes and back, so that it can cross ranks and sockets.
import { type DataArray, NUMERIC_TYPES, type NumericType, type TypedArray, typeOf } from "../data/array.ts";
import { bytesOf, heap, type Memory, type TypedArrayClass } from "../data/memory.ts";
import { interleaved } from "../data/values.ts";

const ALIGNMENT = 8;
/** The length of the description, as a Float64. */
const HEADER = 8;

const padded = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** Plain data taken apart: a description in JSON, and each typed array with its place among `size` bytes. */
export interface Parts {
  readonly description: string;
  readonly arrays: readonly (readonly [array: TypedArray, start: number])[];
  readonly size: number;
}

/**
 * Takes apart a dataset, or any tree of plain objects, lists and typed arrays. A strided array brings only its own
 * values. In the description, every list opens with a tag, so nothing of the caller's can be mistaken for an array or
 * for a number that JSON lacks. Checkpoints hold such descriptions, so their form must stay readable.
 */
export function takeApart(value: unknown, memory: Memory): Parts {
  const arrays: [TypedArray, number][] = [];
  let size = 0;

  function describe(item: unknown): unknown {
    if (typeof item === "number" && (!Number.isFinite(item) || Object.is(item, -0)))
      return ["number", item === 0 ? "-0" : String(item)];
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item))
      return ["list", Array.from(item, (member) => (member === undefined ? ["nothing"] : describe(member)))];
    if (ArrayBuffer.isView(item)) {
      const [array, start] = [item as TypedArray, size];
      arrays.push([array, start]);
      size += padded(array.byteLength);
      return [typeOf(array), start, array.length];
    }
    const compact = isDataArray(item)
      ? { ...item, buffers: [interleaved(item, memory)], stride: item.components }
      : item;
    return mapMembers(compact, describe);
  }

  const description = JSON.stringify(describe([value]));
  return { description, arrays, size };
}

/** What `takeApart` was given. */
export function putTogether<T>(
  description: string,
  arrayAt: (Type: TypedArrayClass<TypedArray>, start: number, length: number) => TypedArray,
): T {
  function restore(item: unknown): unknown {
    if (typeof item !== "object" || item === null) return item;
    if (!Array.isArray(item)) return mapMembers(item, restore);
    const [tag, content, count] = item;
    if (tag === "list") return content.map(restore);
    if (tag === "nothing") return undefined;
    if (tag === "number") return Number(content);
    return arrayAt(NUMERIC_TYPES[tag as NumericType], content, count);
  }
  return (restore(JSON.parse(description)) as [T])[0];
}

/** Plain data as bytes: its description, then its arrays in this machine's order. */
export function pack(value: unknown, memory: Memory = heap): Uint8Array {
  const parts = takeApart(value, memory);
  const description = new TextEncoder().encode(parts.description);
  const body = HEADER + padded(description.length);
  const bytes = memory.zeros(Uint8Array, body + parts.size);
  bytes.set(bytesOf(Float64Array.of(description.length)));
  bytes.set(description, HEADER);
  for (const [array, start] of parts.arrays) bytes.set(bytesOf(array), body + start);
  return bytes;
}

/** What `pack` was given. Its arrays are views of `packed`, unless those bytes lie unaligned. */
export function unpack<T>(packed: Uint8Array): T {
  const bytes = packed.byteOffset % ALIGNMENT === 0 ? packed : new Uint8Array(packed);
  const buffer = bytes.buffer as ArrayBuffer;
  const [length] = new Float64Array(buffer, bytes.byteOffset, 1);
  const body = bytes.byteOffset + HEADER + padded(length);
  const description = new TextDecoder().decode(bytes.subarray(HEADER, HEADER + length));
  return putTogether(description, (Type, start, count) => new Type(buffer, body + start, count));
}

function isDataArray(item: object): item is DataArray {
  return "buffers" in item && "stride" in item && "tuples" in item;
}

function mapMembers(record: object, change: (member: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, member]) => [key, change(member)]));
}
