// Turns a block into tokens. zlib looks for a repeat at every byte. Numbers repeat whole, or in all but their lowest
// byte, so this looks once for each value: at the last one whose upper bytes had the same hash.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import {
  HASH_BITS,
  HEAD_BITS,
  LONGEST_WORDS,
  RUN,
  SEEN,
  TOKEN_COUNT,
  TOKENS,
  WHOLE,
  WINDOW_WORDS,
} from "./layout.kernel.ts";

/** 2^32 over the golden ratio, as in Knuth's multiplicative hashing. */
const GOLDEN = -1_640_531_535;
/** A repeat is followed to its end if the word so many bytes on repeats too. Following every one would be slow. */
const PROBE = 12;

/** @inline */
function hashAt(input: DataView, at: i32, width: i32): i32 {
  let key = input.getInt32(at, true) >>> 8;
  if (width === 8) key = Math.imul(key, GOLDEN) ^ input.getInt32(at + 4, true);
  return Math.imul(key, GOLDEN) >>> (32 - HASH_BITS);
}

/** @inline */
function scan(input: DataView, start: i32, end: i32, width: i32, work: Int32Array, own: i32): void {
  const seen = own + SEEN;
  let token = own + TOKENS;
  let at = start;
  work.fill(start, seen, seen + (1 << HASH_BITS));
  while (at < end - PROBE) {
    const slot = seen + hashAt(input, at, width);
    const earlier = work[slot];
    work[slot] = at;
    const low = input.getInt32(at, true);
    const lowChange = low ^ input.getInt32(earlier, true);
    const distance = at - earlier;
    // The first value finds itself, at the distance 0.
    let misfit = (lowChange >>> 8) | ((distance - 1) & (-4 * WINDOW_WORDS));
    if (width === 8) misfit |= input.getInt32(at + 4, true) ^ input.getInt32(earlier + 4, true);
    if (misfit !== 0) {
      work[token++] = ~at;
      at += width;
    } else if (
      (lowChange | (input.getInt32(at + PROBE, true) ^ input.getInt32(earlier + PROBE, true))) !==
      0
    ) {
      work[token++] = (distance << (HEAD_BITS - 2)) | (WHOLE * Number(lowChange === 0)) | (low & 255);
      at += width;
    } else {
      const bytes = follow(input, at, end, distance, width, work, seen);
      work[token++] = (distance << (HEAD_BITS - 2)) | (RUN + (bytes >> 2));
      at += bytes;
    }
  }
  for (; at < end; at += width) work[token++] = ~at;
  work[own + TOKEN_COUNT] = token - own - TOKENS;
}

/** Gives the bytes of the whole values that repeat from `start` on, and notes each as seen. */
function follow(
  input: DataView,
  start: i32,
  end: i32,
  distance: i32,
  width: i32,
  work: Int32Array,
  seen: i32,
): i32 {
  const stop = Math.min(end, start + 4 * LONGEST_WORDS);
  let at = start + width;
  while (at < stop && input.getInt32(at, true) === input.getInt32(at - distance, true)) at += 4;
  const bytes = (at - start) & -width;
  for (at = start + width; at < start + bytes; at += width) work[seen + hashAt(input, at, width)] = at;
  return bytes;
}

/** The bytes from `start` to `end` are whole values of `width` 4 or 8. `own` is where this thread's scratch starts. */
export function findRepeats(
  input: DataView,
  start: i32,
  end: i32,
  width: i32,
  work: Int32Array,
  own: i32,
): void {
  // A constant gives each width a loop of its own.
  if (width === 8) scan(input, start, end, 8, work, own);
  else scan(input, start, end, 4, work, own);
}
