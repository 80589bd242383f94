// Writes an array's values a block at a time, so that memory stays flat however long the array is.
import type { DataArray, TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { quote, refuse } from "../../diagnostics/problem.ts";
import type { Output } from "../output-file.ts";

export interface Compress {
  /** The result need only last until the next call. */
  (block: Uint8Array): Uint8Array;
  /** The size of block that it works best with, where that is not 64 KiB. */
  readonly blockBytes?: number;
}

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

/**
 * Writes a header of 64-bit sizes and then `total` bytes, which `read` gives a block at a time and in order.
 * The thread that writes in the background runs it from its text, so it names nothing outside itself.
 */
export function writeBinary(
  output: Output,
  total: number,
  read: (start: number, length: number) => Uint8Array,
  base64: boolean,
  compress?: Compress,
): void {
  // As Latin-1, text turns into bytes by a plain copy.
  const encode = (bytes: Buffer): Buffer =>
    base64 ? Buffer.from(bytes.toString("base64"), "latin1") : bytes;
  const header = (sizes: number[]): Buffer => Buffer.from(BigUint64Array.from(sizes, BigInt).buffer);
  let pending = Buffer.alloc(0);

  /** Base64 takes three bytes at a time, so up to two wait for the next block. */
  function putBase64(block: Uint8Array): void {
    const bytes = Buffer.concat([pending, block]);
    const whole = bytes.length - (bytes.length % 3);
    pending = bytes.subarray(whole);
    output.write(encode(bytes.subarray(0, whole)));
  }

  // The base64 of a larger block would be a large object to V8, and take three times as long to make.
  // Raw bytes are not copied, so their blocks only have to fit in one view.
  const blockBytes = base64 ? 2 ** 16 : compress ? (compress.blockBytes ?? 2 ** 16) : 2 ** 30;
  const count = Math.ceil(total / blockBytes);
  const sizes = [count, blockBytes, total % blockBytes, ...Array<number>(count).fill(0)];
  const fillHeader = compress && output.reserve(encode(header(sizes)).length);
  const put = base64 ? putBase64 : output.write.bind(output);
  if (!compress) put(header([total]));
  for (let at = 0; at < count; at++) {
    const block = read(at * blockBytes, Math.min(blockBytes, total - at * blockBytes));
    const stored = compress?.(block) ?? block;
    sizes[3 + at] = stored.length;
    put(stored);
  }
  fillHeader?.(encode(header(sizes)));
  output.write(encode(pending));
}
