// Compresses each block of an array into a zlib stream (RFC 1950), as bytes or as base64.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { adler32 } from "./adler.kernel.ts";
import { toBase64 } from "./base64.kernel.ts";
import { put } from "./bits.kernel.ts";
import { fitCodes, tabulateTokens } from "./codes.kernel.ts";
import { BLOCK_BYTES, WORK_LENGTH } from "./layout.kernel.ts";
import { findRepeats } from "./repeats.kernel.ts";
import { putCoded, putEnd, putStored } from "./stream.kernel.ts";

/** Codes that were fitted to a sample may suit the rest badly, but no byte takes more than 12 bits. */
export const STREAM_ROOM = BLOCK_BYTES + (BLOCK_BYTES >> 1) + 1024;
/** Deflate with a window of 32 KiB, at the quickest level. */
const ZLIB_HEADER = 0x0178;
const CHECKSUM_BYTES = 4;

export interface DeflateJob {
  readonly input: Readonly<DataView>;
  readonly length: i32;
  /** The bytes of one value. */
  readonly width: i32;
  readonly base64: boolean;
  /** `WORK_LENGTH` for each thread. */
  readonly work: Int32Array;
  /** `STREAM_ROOM` for each thread, where a stream waits to become base64. */
  readonly waiting: DataView;
  /** `STREAM_ROOM` for each block. */
  readonly streams: DataView;
  /** The bytes of each block's stream. They are a multiple of three, so the base64 of streams can be joined. */
  readonly sizes: Int32Array;
}

function putBlock(job: DeflateJob, start: i32, end: i32, output: DataView, from: i32, own: i32): i32 {
  const { input, work } = job;
  const bytes = end - start;
  const width = Math.max(4, job.width);
  findRepeats(input, start, end - (bytes & 3), width, work, own);
  // Noise, such as the low digits of a smooth field, is not worth the time that coding and decoding it take.
  if (fitCodes(input, width, work, own) < bytes - (bytes >> 3)) {
    tabulateTokens(work, own, width, bytes >> 2);
    const place = putCoded(output, from, input, width, work, own);
    if (place - from < 8 * bytes) return putStored(output, place, input, end - (bytes & 3), end);
  }
  return putStored(output, from, input, start, end);
}

export function deflateBlock(job: DeflateJob, chunk: i32, thread: i32): void {
  const { input, base64 } = job;
  const start = chunk * BLOCK_BYTES;
  const end = Math.min(job.length, start + BLOCK_BYTES);
  const stream = base64 ? job.waiting : job.streams;
  const origin = (base64 ? thread : chunk) * STREAM_ROOM;
  const opened = put(stream, 8 * origin, ZLIB_HEADER, 16);
  const filled = putBlock(job, start, end, stream, opened, thread * WORK_LENGTH);
  const last = putEnd(stream, filled, origin - CHECKSUM_BYTES);
  const checksum = adler32(input, start, end);
  for (let at = 0; at < CHECKSUM_BYTES; at++) stream.setUint8(last + at, checksum >> (24 - 8 * at));
  const size = last + CHECKSUM_BYTES - origin;
  job.sizes[chunk] = size;
  if (base64) toBase64(stream, origin, size, job.streams, chunk * STREAM_ROOM);
}
