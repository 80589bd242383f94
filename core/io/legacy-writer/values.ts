// Writes values as text or as big-endian bytes, a block at a time.
import type { TypedArray, Values } from "../../data/array.ts";
import { bytesOf, classOf } from "../../data/memory.ts";
import { swapBytes } from "../byte-source.ts";
import { writeNumbers } from "../number-text.ts";
import type { Output } from "../output-file.ts";

const BLOCK_LENGTH = 1 << 15;
const VALUES_PER_LINE = 9;

/** Writes each byte that is no visible ASCII as `%20`, and so the quote and the percent sign, as VTK does. */
export function escapeText(text: string): string {
  return Buffer.from(text)
    .toString("latin1")
    .replace(/[^!#$&-~]/g, (byte) => `%${Buffer.from(byte, "latin1").toString("hex").toUpperCase()}`);
}

/** The two highest bits of a text's length tell whether that takes 1, 2 or 4 bytes. */
function binaryText(text: string): Uint8Array {
  const bytes = Buffer.from(text);
  const width = bytes.length < 2 ** 6 ? 1 : bytes.length < 2 ** 14 ? 2 : 4;
  const length = Buffer.alloc(width);
  length.writeUIntBE(bytes.length, 0, width);
  length[0] |= (3 - Math.log2(width)) << 6;
  return Buffer.concat([length, bytes]);
}

function writeBigEndian(output: Output, values: TypedArray): void {
  const block = new (classOf(values))(Math.min(values.length, BLOCK_LENGTH));
  for (let start = 0; start < values.length; start += BLOCK_LENGTH) {
    const part = bytesOf(values.subarray(start, start + BLOCK_LENGTH));
    bytesOf(block).set(part);
    swapBytes(block);
    output.write(bytesOf(block).subarray(0, part.length));
  }
}

export function writeValues(output: Output, values: Values, binary: boolean): void {
  if (!ArrayBuffer.isView(values))
    for (const text of values) output.write(binary ? binaryText(text) : `${escapeText(text)}\n`);
  else if (binary) writeBigEndian(output, values);
  else writeNumbers(output, values, VALUES_PER_LINE);
  output.write("\n");
}
