// The shape of a dataset's chunks, and their compression.
import { builtIn } from "../../platform/built-in.ts";

/** Later revisions may bring far more than the first, and small chunks are slow to read and compress badly. */
const SMALLEST_BYTES = 1 << 12;
/** For a dataset that gets only a few values in each revision. */
const SLOW_GROWING_BYTES = 1 << 10;
/** What HDF5 caches of a dataset by default. */
const LARGEST_BYTES = 1 << 20;
/** A dataset's last chunk is seldom full. With this many to a revision, that wastes little. */
const CHUNKS_AT_FIRST = 16;

/** The divisor of `count` that is nearest to `wanted` by ratio. */
function nearestDivisor(count: number, wanted: number): number {
  const distance = (divisor: number): number => Math.abs(Math.log(divisor / wanted));
  let best = 1;
  for (let low = 1; low * low <= count; low++) {
    if (count % low > 0) continue;
    for (const divisor of [low, count / low])
      if (divisor <= 64 * wanted && distance(divisor) < distance(best)) best = divisor;
  }
  return best;
}

/**
 * The chunks for a dataset whose first revision has the shape `first`. They divide all but its first dimension evenly,
 * and are whole in all dimensions after the one that they cut. So each is one stretch of the dataset's values.
 */
export function chunkFor(first: readonly number[], width: number, growsSlowly = false): number[] {
  const bytes = first.reduce((product, length) => product * length, width);
  const smallest = growsSlowly ? SLOW_GROWING_BYTES : SMALLEST_BYTES;
  let wanted = Math.min(Math.max(bytes / CHUNKS_AT_FIRST, smallest), LARGEST_BYTES) / width;
  const chunk = first.map(() => 1);
  for (let axis = first.length - 1; axis >= 0 && wanted > 1; axis--) {
    chunk[axis] = axis === 0 ? Math.floor(wanted) : nearestDivisor(first[axis], wanted);
    if (chunk[axis] < first[axis]) break;
    wanted /= chunk[axis];
  }
  return chunk;
}

/** Turns `rows` rows of bytes into columns. */
function transposed(bytes: Uint8Array, rows: number): Uint8Array {
  const columns = bytes.length / rows;
  const turned = Buffer.allocUnsafe(bytes.length);
  for (let column = 0, to = 0; column < columns; column++)
    for (let from = column; from < bytes.length; from += columns) turned[to++] = bytes[from];
  return turned;
}

/** Shuffles and deflates a chunk of values of `width` bytes. One that does not shrink stays as it is. */
export function compress(chunk: Uint8Array, width: number, level: number): Uint8Array {
  const packed = builtIn("zlib").deflateSync(transposed(chunk, chunk.length / width), { level });
  return packed.length < chunk.length ? packed : chunk;
}

export function decompress(stored: Uint8Array, width: number, chunkBytes: number): Uint8Array {
  return stored.length === chunkBytes ? stored : transposed(builtIn("zlib").inflateSync(stored), width);
}
