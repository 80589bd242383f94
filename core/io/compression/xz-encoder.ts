import { crc32 } from "./crc32.ts";
import { encodeLzma, LZMA_PROPERTIES } from "./lzma-encoder.ts";
import { CRC32_CHECK, END, MAGIC, NEW_DICTIONARY, STORED_FIRST } from "./xz-format.ts";

/** A chunk may take this many bytes at most, packed or stored. Each is packed by itself. */
const CHUNK_BYTES = 1 << 16;
const STREAM_FLAGS = [0, CRC32_CHECK];
/** Twelve bytes with the checksum: one filter, LZMA2, whose one property asks for a dictionary of 64 KiB. */
const BLOCK_HEADER = [2, 0, 0x21, 1, 8, 0, 0, 0];

const fourBytes = (value: number): number[] => [0, 8, 16, 24].map((shift) => (value >> shift) & 255);
const checksum = (bytes: ArrayLike<number>): number[] => fourBytes(crc32(Uint8Array.from(bytes)));
const padding = (length: number): number[] => new Array(-length & 3).fill(0);
const chunkSize = ({ length }: Uint8Array): number[] => [(length - 1) >> 8, (length - 1) & 255];

/** Seven bits to a byte, the lowest first. */
function variableLength(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...variableLength(value >>> 7)];
}

export function compressXz(block: Uint8Array, level: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < block.length; start += CHUNK_BYTES) {
    const plain = block.subarray(start, start + CHUNK_BYTES);
    const packed = encodeLzma(plain, level * level);
    if (packed.length >= plain.length) chunks.push(Uint8Array.of(STORED_FIRST, ...chunkSize(plain)), plain);
    else
      chunks.push(
        Uint8Array.of(NEW_DICTIONARY, ...chunkSize(plain), ...chunkSize(packed), LZMA_PROPERTIES),
        packed,
      );
  }
  const head = [...BLOCK_HEADER, ...checksum(BLOCK_HEADER)];
  const blockLength = chunks.reduce((length, chunk) => length + chunk.length, head.length + 1);
  const records = [0, 1, ...variableLength(blockLength + 4), ...variableLength(block.length)];
  const index = [...records, ...padding(records.length)];
  const footer = [...fourBytes(index.length / 4), ...STREAM_FLAGS];
  return Buffer.concat([
    Uint8Array.of(...MAGIC, ...STREAM_FLAGS, ...checksum(STREAM_FLAGS), ...head),
    ...chunks,
    Uint8Array.of(END, ...padding(blockLength), ...checksum(block)),
    Uint8Array.of(...index, ...checksum(index), ...checksum(footer), ...footer),
    Buffer.from("YZ"),
  ]);
}
