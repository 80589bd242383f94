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
/**
 * A repeat is followed to its end if the word so many bytes on repeats too. Following every one would be slow.
 * In a list of points that word is of another axis, so one coordinate that stays the same does not set it off.
 */
const PROBE = 16;

/** @inline */
function hashAt(input: DataView, at: i32, width: i32): i32 {
  let key = input.getInt32(at, true) >>> 8;
  if (width === 8) key = Math.imul(key, GOLDEN) ^ input.getInt32(at + 4, true);
  return Math.imul(key, GOLDEN) >>> (32 - HASH_BITS);
}

/**
 * Makes a token of each value from `start` on, up to `end` or to one that starts a run, which gets the head `RUN`.
 * Gives the number of tokens, with the `first` ones that were there. It calls nothing, so that all of its variables stay in registers.
 * @inline
 */
function scanValues(
  input: DataView,
  start: i32,
  end: i32,
  width: i32,
  seen: Int32Array,
  tokens: Int32Array,
  first: i32,
): i32 {
  let count = first;
  for (let at = start; at < end; at += width) {
    const slot = hashAt(input, at, width);
    const earlier = seen[slot];
    seen[slot] = at;
    const low = input.getInt32(at, true);
    const lowChange = low ^ input.getInt32(earlier, true);
    const distance = at - earlier;
    // The first value finds itself, at the distance 0.
    let misfit = (lowChange & -256) | ((distance - 1) & (-4 * WINDOW_WORDS));
    if (width === 8) misfit |= input.getInt32(at + 4, true) ^ input.getInt32(earlier + 4, true);
    if (misfit !== 0) {
      tokens[count++] = ~at;
      continue;
    }
    const laterChange = input.getInt32(at + PROBE, true) ^ input.getInt32(earlier + PROBE, true);
    if ((lowChange | laterChange) === 0) {
      tokens[count++] = (distance << (HEAD_BITS - 2)) | RUN;
      break;
    }
    // Subtracting 1 borrows from the bit WHOLE only if the lowest byte is the same too.
    tokens[count++] = (distance << (HEAD_BITS - 2)) | ((lowChange - 1) & WHOLE) | (low & 255);
  }
  return count;
}

function scanNarrow(
  input: DataView,
  start: i32,
  end: i32,
  seen: Int32Array,
  tokens: Int32Array,
  first: i32,
): i32 {
  return scanValues(input, start, end, 4, seen, tokens, first);
}

function scanWide(
  input: DataView,
  start: i32,
  end: i32,
  seen: Int32Array,
  tokens: Int32Array,
  first: i32,
): i32 {
  return scanValues(input, start, end, 8, seen, tokens, first);
}

/** Gives the bytes of the whole values that repeat from `start` on, and notes each as seen. */
function follow(input: DataView, start: i32, end: i32, distance: i32, width: i32, seen: Int32Array): i32 {
  const stop = Math.min(end, start + 4 * LONGEST_WORDS);
  let at = start + width;
  while (at < stop && input.getInt32(at, true) === input.getInt32(at - distance, true)) at += 4;
  const bytes = (at - start) & -width;
  for (at = start + width; at < start + bytes; at += width) seen[hashAt(input, at, width)] = at;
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
  const seen = work.subarray(own + SEEN);
  const tokens = work.subarray(own + TOKENS);
  const last = end - PROBE;
  let count = 0;
  let at = start;
  seen.fill(start, 0, 1 << HASH_BITS);
  while (at < last) {
    const first = count;
    count =
      width === 8
        ? scanWide(input, at, last, seen, tokens, first)
        : scanNarrow(input, at, last, seen, tokens, first);
    at += width * (count - first);
    const token = tokens[count - 1];
    if (token < 0 || (token & RUN) === 0) break;
    const bytes = follow(input, at - width, end, 4 * (token >> HEAD_BITS), width, seen);
    tokens[count - 1] = token + (bytes >> 2);
    at += bytes - width;
  }
  for (; at < end; at += width) tokens[count++] = ~at;
  work[own + TOKEN_COUNT] = count;
}
