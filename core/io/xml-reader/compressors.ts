import { inflateSync } from "node:zlib";
import { decompressLz4 } from "../compression/lz4-decoder.ts";
import { decompressXz } from "../compression/xz-decoder.ts";

export interface Compressor {
  /** No block grows by more than this factor, so a larger stated size is refused before it is allocated. */
  readonly greatestRatio: number;
  /** Says whether `packed` is sound and fills `target` exactly. */
  decompress(packed: Uint8Array, target: Uint8Array): boolean;
}

function inflate(packed: Uint8Array, target: Uint8Array): boolean {
  try {
    // With a byte to spare, zlib's output is one chunk and need not be joined.
    const room = Math.max(64, target.length + 1);
    const bytes = inflateSync(packed, { chunkSize: room, maxOutputLength: room });
    target.set(bytes);
    return bytes.length === target.length;
  } catch {
    return false;
  }
}

export const COMPRESSORS = new Map<string, Compressor>([
  ["vtkZLibDataCompressor", { greatestRatio: 1032, decompress: inflate }],
  ["vtkLZ4DataCompressor", { greatestRatio: 255, decompress: decompressLz4 }],
  ["vtkLZMADataCompressor", { greatestRatio: 8192, decompress: decompressXz }],
]);
