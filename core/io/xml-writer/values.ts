// Writes an array's values a block at a time, so that memory stays flat however long the array is.
import type { DataArray, TypedArray } from "../../data/array.ts";
import { bytesOf, type Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { quote, refuse } from "../../diagnostics/problem.ts";
import type { Output } from "../output-file.ts";

/** The base64 of a larger block would be a large object to V8, and take three times as long to make. */
const BLOCK_BYTES = 1 << 16;
/** Raw bytes are not copied, so their blocks only have to fit in one view. */
const RAW_BLOCK_BYTES = 2 ** 30;

/** The result need only last until the next call. */
export type Compress = (block: Uint8Array) => Uint8Array;

/** Lends `use` an array's values as the numbers that a file holds. Each text ends with a zero. */
export function withNumbers(array: DataArray, memory: Memory, use: (numbers: TypedArray) => void): void {
  const values = interleaved(array, memory);
  if (ArrayBuffer.isView(values)) {
    use(values);
    if (values.buffer !== (array.buffers[0] as TypedArray).buffer) memory.release(values);
    return;
  }
  const stray = values.findIndex((text) => text.includes("\0"));
  if (stray >= 0) {
    refuse(
      `The array ${quote(array.name)} holds a zero character in value ${stray}, ${quote(values[stray])}`,
      "Remove that character, with which VTK ends a text",
    );
  }
  use(Buffer.concat(values.map((text) => Buffer.from(`${text}\0`))));
}

/** Writes a header of 64-bit sizes and then the values. */
export function writeBinary(output: Output, values: TypedArray, compress?: Compress, base64 = true): void {
  // As Latin-1, text turns into bytes by a plain copy.
  const encode = (bytes: Buffer): Buffer =>
    base64 ? Buffer.from(bytes.toString("base64"), "latin1") : bytes;
  const header = (sizes: number[]): Buffer => Buffer.from(BigUint64Array.from(sizes, BigInt).buffer);
  let pending = Buffer.alloc(0);

  /** Base64 takes three bytes at a time, so up to two wait for the next block. */
  function put(block: Uint8Array): void {
    const bytes = pending.length
      ? Buffer.concat([pending, block])
      : Buffer.from(block.buffer, block.byteOffset, block.length);
    const whole = bytes.length - (base64 ? bytes.length % 3 : 0);
    pending = Buffer.from(bytes.subarray(whole));
    output.write(encode(bytes.subarray(0, whole)));
  }

  const total = values.byteLength;
  const blockBytes = compress || base64 ? BLOCK_BYTES : RAW_BLOCK_BYTES;
  const length = blockBytes / values.BYTES_PER_ELEMENT;
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < values.length; at += length) blocks.push(bytesOf(values.subarray(at, at + length)));
  if (compress) {
    const layout = [blocks.length, BLOCK_BYTES, total % BLOCK_BYTES];
    const sizes = blocks.map(() => 0);
    const encodedHeader = (): Buffer => encode(header([...layout, ...sizes]));
    const fillHeader = output.reserve(encodedHeader().length);
    for (const [at, block] of blocks.entries()) {
      const compressed = compress(block);
      sizes[at] = compressed.length;
      put(compressed);
    }
    fillHeader(encodedHeader());
  } else {
    for (const block of [header([total]), ...blocks]) put(block);
  }
  output.write(encode(pending));
}
