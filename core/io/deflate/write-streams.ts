// Lays an array out as VTK XML holds it: a header of sizes, then the stream of each block.
import type { PatchableOutput } from "../../kernels/chunks/shortcuts.ts";

/** Compresses an array a batch of blocks at a time. */
export interface Batches {
  readonly blockBytes: number;
  /** A batch has as many blocks as this has sizes. */
  readonly sizes: Int32Array;
  /** An equal share for each block of a batch. */
  readonly streams: Uint8Array;
  /** Fills `sizes` and `streams` from these bytes of the array. Batches come in order. */
  compress(start: number, length: number): void;
}

/** The thread that writes in the background runs it from its text, so it names nothing outside itself. */
export function writeStreams(
  output: PatchableOutput,
  total: number,
  base64: boolean,
  batches: Batches,
): void {
  const { blockBytes, sizes, streams } = batches;
  const room = streams.length / sizes.length;
  const header = new BigUint64Array(3 + Math.ceil(total / blockBytes));
  header.set([header.length - 3, blockBytes, total % blockBytes].map(BigInt));
  const encodedLength = (bytes: number): number => (base64 ? 4 * Math.ceil(bytes / 3) : bytes);
  const fillHeader = output.reserve(encodedLength(header.byteLength));
  for (let block = 0; block * blockBytes < total; block++) {
    const start = block * blockBytes;
    const slot = block % sizes.length;
    if (slot === 0) batches.compress(start, Math.min(sizes.length * blockBytes, total - start));
    header[3 + block] = BigInt(sizes[slot]);
    output.write(streams.subarray(slot * room, slot * room + encodedLength(sizes[slot])));
  }
  const bytes = Buffer.from(header.buffer);
  fillHeader(base64 ? Buffer.from(bytes.toString("base64")) : bytes);
}
