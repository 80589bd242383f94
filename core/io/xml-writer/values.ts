// Writes an array's values a block at a time, so that memory stays flat however long the array is.
import { deflateSync } from "node:zlib";
import type { TypedArray } from "../../data/array.ts";
import { bytesOf } from "../../data/memory.ts";
import type { Chunk, Output } from "../output-file.ts";
import { compressLz4 } from "./lz4.ts";

export interface Encoding {
  readonly dataMode: "Binary" | "Ascii" | "Appended";
  readonly encodeAppendedData: boolean;
  readonly compressorType: "ZLib" | "LZ4" | "None";
  readonly compressionLevel: number;
}

/** Eight times VTK's, because each call of zlib has a cost of its own here. */
const BLOCK_BYTES = 1 << 18;
const VALUES_PER_LINE = 6;

export function writeAscii(output: Output, values: TypedArray): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    // Nine digits tell any two 32-bit floats apart.
    const shortest = values instanceof Float32Array ? Number(values[at].toPrecision(9)) : value;
    const word = Object.is(value, -0) ? "-0" : `${shortest}`.replace("Infinity", "inf");
    output.write((at % VALUES_PER_LINE ? " " : "\n") + word);
  }
}

/** Writes a header of 64-bit sizes and then the values, and returns the number of bytes that this took. */
export function writeBinary(output: Output, values: TypedArray, encoding: Encoding): number {
  const { compressorType, compressionLevel: level } = encoding;
  const base64 = encoding.dataMode === "Binary" || encoding.encodeAppendedData;
  const encode = (bytes: Uint8Array): Chunk =>
    base64 ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64") : bytes;
  let written = 0;
  let pending: Uint8Array = new Uint8Array(0);

  /** Base64 takes three bytes at a time, so up to two wait for the next block. */
  function put(block: Uint8Array, group = base64 ? 3 : 1): void {
    const bytes = pending.length > 0 ? Buffer.concat([pending, block]) : block;
    const whole = bytes.length - (bytes.length % group);
    const chunk = encode(bytes.subarray(0, whole));
    pending = bytes.subarray(whole);
    written += chunk.length;
    output.write(chunk);
  }

  const total = values.byteLength;
  const blocks = Array.from({ length: Math.ceil(total / BLOCK_BYTES) }, (_, block) => {
    const length = BLOCK_BYTES / values.BYTES_PER_ELEMENT;
    return bytesOf(values.subarray(block * length, (block + 1) * length));
  });
  const header = (sizes: number[]): Uint8Array => bytesOf(BigUint64Array.from(sizes, BigInt));
  if (compressorType === "None") {
    for (const block of [header([total]), ...blocks]) put(block);
  } else {
    written = encode(new Uint8Array(8 * (3 + blocks.length))).length;
    const fillHeader = output.reserve(written);
    const sizes = blocks.map((block) => {
      const packed = compressorType === "LZ4" ? compressLz4(block) : deflateSync(block, { level });
      put(packed);
      return packed.length;
    });
    fillHeader(encode(header([blocks.length, BLOCK_BYTES, total % BLOCK_BYTES, ...sizes])));
  }
  put(new Uint8Array(0), 1);
  return written;
}
