// Fits codes to a block's tokens, and tabulates the bits that each part of a token stands for (RFC 1951, section 3.2.5).
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { makeCodes } from "./huffman.kernel.ts";
import {
  CODES,
  COUNTS,
  DISTANCE_CODES,
  DISTANCES,
  END,
  HEAD_BITS,
  HEAD_CODES,
  HEAD_MASK,
  LETTERS,
  LONGEST_WORDS,
  RUN,
  SIZE_BITS,
  SIZE_MASK,
  SYMBOLS,
  TOKEN_COUNT,
  TOKENS,
  TREE,
  WHOLE,
  WINDOW_WORDS,
} from "./layout.kernel.ts";

/** The sample is taken in stretches, since a stride could meet the same component of every tuple. */
const STRETCH = 48;
/** About so many tokens are counted. More would cost time, and make a block less than 1% smaller. */
const SAMPLE_BITS = 11;

/** @inline */
function lengthExtra(bytes: i32): i32 {
  return Math.max(0, 29 - Math.clz32(bytes - 3));
}

/** @inline */
function lengthSymbol(bytes: i32): i32 {
  return END + 1 + 4 * lengthExtra(bytes) + ((bytes - 3) >> lengthExtra(bytes));
}

/** @inline */
function distanceExtra(bytes: i32): i32 {
  return 30 - Math.clz32(bytes - 1);
}

/** @inline */
function distanceSymbol(bytes: i32): i32 {
  return LETTERS + 2 * distanceExtra(bytes) + ((bytes - 1) >> distanceExtra(bytes));
}

/**
 * A code with the lowest `size` of `bits` after it.
 * @inline
 */
function followedBy(code: i32, bits: i32, size: i32): i32 {
  return (code | ((bits & ((1 << size) - 1)) << (SIZE_BITS + (code & SIZE_MASK)))) + size;
}

/** Counts the symbols of one stretch in every `sparseness`, and gives the extra bits that go with them. */
function countSymbols(input: DataView, width: i32, work: Int32Array, own: i32, sparseness: i32): i32 {
  const counts = own + COUNTS;
  const tokens = work[own + TOKEN_COUNT];
  let extra = 0;
  work.fill(0, counts, counts + SYMBOLS);
  for (let first = 0; first < tokens; first += STRETCH * sparseness) {
    for (let at = first; at < Math.min(tokens, first + STRETCH); at++) {
      const token = work[own + TOKENS + at];
      if (token < 0) {
        for (let byte = 0; byte < width; byte++) work[counts + input.getUint8(~token + byte)]++;
        continue;
      }
      const head = token & HEAD_MASK;
      const distance = 4 * (token >> HEAD_BITS);
      const isPartial = Number(head < WHOLE);
      const bytes = Math.max(width, 4 * (head - RUN)) - isPartial;
      work[counts + (head & 255)] += isPartial;
      work[counts + lengthSymbol(bytes)]++;
      work[counts + distanceSymbol(distance)]++;
      extra += lengthExtra(bytes) + distanceExtra(distance);
    }
  }
  return extra;
}

/** Gives an estimate of the bytes that the tokens will take. */
export function fitCodes(input: DataView, width: i32, work: Int32Array, own: i32): i32 {
  const sparseness = Math.max(1, work[own + TOKEN_COUNT] >> SAMPLE_BITS);
  let bits = countSymbols(input, width, work, own, sparseness);
  makeCodes(work, own + COUNTS, own + CODES, LETTERS, own + TREE);
  makeCodes(work, own + COUNTS + LETTERS, own + CODES + LETTERS, DISTANCES, own + TREE);
  for (let symbol = 0; symbol < SYMBOLS; symbol++)
    bits += work[own + COUNTS + symbol] * (work[own + CODES + symbol] & SIZE_MASK);
  return (bits * sparseness) >> 3;
}

/** `length` is that of the block in words, which no distance exceeds. */
export function tabulateTokens(work: Int32Array, own: i32, width: i32, length: i32): void {
  const codes = own + CODES;
  const rest = work[codes + lengthSymbol(width - 1)];
  for (let byte = 0; byte < WHOLE; byte++)
    work[own + HEAD_CODES + byte] = followedBy(work[codes + byte], rest >> SIZE_BITS, rest & SIZE_MASK);
  for (let bytes = 4; bytes <= 4 * LONGEST_WORDS; bytes += 4) {
    const code = work[codes + lengthSymbol(bytes)];
    work[own + HEAD_CODES + RUN + (bytes >> 2)] = followedBy(code, bytes - 3, lengthExtra(bytes));
  }
  work.fill(work[codes + lengthSymbol(width)], own + HEAD_CODES + WHOLE, own + HEAD_CODES + RUN);
  const farthest = Math.min(length, WINDOW_WORDS);
  for (let distance = 1; distance <= farthest; ) {
    const extra = distanceExtra(4 * distance);
    let code = followedBy(work[codes + distanceSymbol(4 * distance)], 4 * distance - 1, extra);
    // The distances of one symbol differ only in their extra bits, which come last.
    const stride = 4 << (SIZE_BITS + (code & SIZE_MASK) - extra);
    for (const end = distance + Math.max(1, (1 << extra) >> 2); distance < end; distance++) {
      work[own + DISTANCE_CODES + distance] = code;
      code = (code + stride) | 0;
    }
  }
}
