// The default compressor of a runtime with the feature Fast. docs/internals/writing.md explains the method.
import type { TypedArray } from "../../data/array.ts";
import { type Memory, viewOf } from "../../data/memory.ts";
import { inChunks, sharedMemory, threadsOf } from "../../kernels/chunks/in-chunks.ts";
import type { Compression, PatchableOutput } from "../../kernels/chunks/shortcuts.ts";
import { copyBytes } from "../copy-bytes.ts";
import { deflateBlock, STREAM_ROOM } from "./deflate.kernel.ts";
import { BLOCK_BYTES, WORK_LENGTH } from "./layout.kernel.ts";
import { writeStreams } from "./write-streams.ts";

/** Below this, the table of codes that opens a block would weigh more than 1%, and zlib takes no time to speak of. */
const LEAST_BYTES = 16_384;
/** More would even out the threads' loads better, and leave the cache before they are written. */
const BLOCKS_PER_THREAD = 4;

/** Whether an array goes to this compressor rather than to zlib. */
export function suitsDeflate(values: TypedArray, { compressorType, compressionLevel }: Compression): boolean {
  return compressorType === "ZLib" && compressionLevel === 1 && values.byteLength >= LEAST_BYTES;
}

export function writeDeflated(
  output: PatchableOutput,
  values: TypedArray,
  compression: Compression,
  base64: boolean,
  memory: Memory,
): boolean {
  if (!suitsDeflate(values, compression)) return false;
  const { buffer, byteOffset, byteLength: total, BYTES_PER_ELEMENT: width } = values;
  const threads = threadsOf(memory);
  const blocks = Math.min(BLOCKS_PER_THREAD * threads, Math.ceil(total / BLOCK_BYTES));
  const { empty } = sharedMemory(memory);
  const work = empty(Int32Array, threads * WORK_LENGTH);
  const waiting = empty(Uint8Array, base64 ? threads * STREAM_ROOM : 0);
  const streams = empty(Uint8Array, blocks * STREAM_ROOM);
  const copy = memory.engine?.holds(values) ? undefined : empty(Uint8Array, blocks * BLOCK_BYTES);
  const sizes = new Int32Array(blocks);
  const job = { width, base64, work, waiting: viewOf(waiting), streams: viewOf(streams), sizes };
  writeStreams(output, total, base64, {
    blockBytes: BLOCK_BYTES,
    sizes,
    streams,
    compress(start, length) {
      const batch = new Uint8Array(buffer, byteOffset + start, length);
      if (copy) copyBytes(batch, copy, 0);
      const input = viewOf(copy ?? batch);
      inChunks({ deflateBlock }, { ...job, input, length }, Math.ceil(length / BLOCK_BYTES), memory);
    },
  });
  for (const scratch of [work, waiting, streams, copy]) if (scratch) memory.release(scratch);
  return true;
}
