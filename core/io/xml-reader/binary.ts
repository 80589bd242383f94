// The header and the blocks of a binary array.
import type { CatalyzeError } from "../../diagnostics/problem.ts";
import type { ByteStream } from "./byte-stream.ts";
import type { Compressor } from "./compressors.ts";

export interface BinaryLayout {
  readonly bigEndian: boolean;
  readonly headerBytes: 4 | 8;
  readonly compressor?: Compressor;
}

export interface BinaryArray {
  /** The number of bytes that it holds, which the file is long enough to hold too. */
  readonly size: number;
  /** Fills `target` with the next bytes. */
  fill(target: Uint8Array): void;
}

/** Makes an error from the end of a sentence about the array. */
type Refusal = (predicate: string) => CatalyzeError;

const CUT_SHORT = "is cut short";
/** Blocks are small, so several are read in one call: as many as stay in the processor's cache. */
const GATHERED_BYTES = 1 << 18;
const EMPTY: BinaryArray = { size: 0, fill() {} };

function readSizes(stream: ByteStream, count: number, layout: BinaryLayout, refuse: Refusal): number[] {
  const { headerBytes, bigEndian } = layout;
  if (count * headerBytes > stream.limit()) throw refuse(CUT_SHORT);
  const bytes = new Uint8Array(count * headerBytes);
  if (!stream.fill(bytes)) throw refuse(CUT_SHORT);
  const view = new DataView(bytes.buffer);
  return Array.from({ length: count }, (_, at) =>
    headerBytes === 4 ? view.getUint32(4 * at, !bigEndian) : Number(view.getBigUint64(8 * at, !bigEndian)),
  );
}

/** The header gives the count of blocks, their size, the size of the last unless it is full, and each packed size. */
function openBlocks(
  stream: ByteStream,
  layout: BinaryLayout,
  compressor: Compressor,
  refuse: Refusal,
): BinaryArray {
  const [count] = readSizes(stream, 1, layout, refuse);
  if (count === 0) return EMPTY;
  const [fullSize, lastSize] = readSizes(stream, 2, layout, refuse);
  const packedSizes = readSizes(stream, count, layout, refuse);
  const sizeOf = (block: number): number => (block === count - 1 && lastSize) || fullSize;
  const total = packedSizes.reduce((sum, size) => sum + size);
  if (total > stream.limit()) throw refuse(CUT_SHORT);
  const overfull = packedSizes.findIndex((size, block) => sizeOf(block) > size * compressor.greatestRatio);
  if (overfull >= 0) {
    const claim = `${sizeOf(overfull)} in block ${overfull}, which is packed into ${packedSizes[overfull]}`;
    throw refuse(`states more bytes than its blocks can hold: ${claim}`);
  }

  const largest = packedSizes.reduce((most, size) => Math.max(most, size));
  const packed = new Uint8Array(Math.max(largest, Math.min(total, GATHERED_BYTES)));
  let [block, start, end] = [0, 0, 0];
  function unpack(target: Uint8Array): void {
    if (start === end) {
      [start, end] = [0, 0];
      for (let next = block; end + packedSizes[next] <= packed.length; next++) end += packedSizes[next];
      if (!stream.fill(packed.subarray(0, end))) throw refuse(CUT_SHORT);
    }
    const bytes = packed.subarray(start, start + packedSizes[block]);
    start += bytes.length;
    if (!compressor.decompress(bytes, target)) throw refuse(`has a damaged block, ${block + 1} of ${count}`);
    block++;
  }

  let spare = new Uint8Array(0);
  let unread = spare;
  return {
    size: (count - 1) * fullSize + sizeOf(count - 1),
    fill(target) {
      for (let done = 0; done < target.length; ) {
        const size = sizeOf(block);
        if (unread.length > 0) {
          const part = unread.subarray(0, target.length - done);
          target.set(part, done);
          unread = unread.subarray(part.length);
          done += part.length;
        } else if (done + size <= target.length) {
          unpack(target.subarray(done, done + size));
          done += size;
        } else {
          if (spare.length < size) spare = new Uint8Array(size);
          unread = spare.subarray(0, size);
          unpack(unread);
        }
      }
    },
  };
}

/** Some writers overstate the size, so if only `needed` bytes will be read, only those must be there. */
export function openBinary(
  stream: ByteStream,
  layout: BinaryLayout,
  refuse: Refusal,
  needed = Infinity,
): BinaryArray {
  if (stream.limit() === 0) return EMPTY;
  if (layout.compressor) return openBlocks(stream, layout, layout.compressor, refuse);
  const size = Math.min(readSizes(stream, 1, layout, refuse)[0], needed);
  if (size > stream.limit()) throw refuse(CUT_SHORT);
  return {
    size,
    fill(target) {
      if (!stream.fill(target)) throw refuse(CUT_SHORT);
    },
  };
}
