// Writes the parts of a deflate stream (RFC 1951). Places in the output count bits, and the bits above a place are zero.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { putBits } from "./bits.kernel.ts";
import { reversed } from "./huffman.kernel.ts";
import {
  CODES,
  DISTANCE_CODES,
  DISTANCES,
  END,
  HEAD_BITS,
  HEAD_CODES,
  HEAD_MASK,
  LETTERS,
  SIZE_BITS,
  SIZE_MASK,
  SYMBOLS,
  TOKEN_COUNT,
  TOKENS,
} from "./layout.kernel.ts";

/** The three bits that open a block, unless it is the last. */
const STORED = 0;
const FIXED = 2;
const DYNAMIC = 4;
const LONGEST_STORED = 65_532;
/** A block with the fixed code that holds only its end, which is seven zeros. */
const EMPTY_BITS = 10;

/** Writes up to 24 bits, and gives the place after them. */
export function put(output: DataView, place: i32, bits: i32, size: i32): i32 {
  const pending = output.getUint8(place >> 3) & ((1 << (place & 7)) - 1);
  output.setInt32(place >> 3, pending | (bits << (place & 7)), true);
  return place + size;
}

/** Sends the size of every code in four bits. Packing them would save less than a thousandth of a block. */
function putCodes(output: DataView, from: i32, work: Int32Array, codes: i32): i32 {
  let place = put(output, from, DYNAMIC, 3);
  place = put(output, place, LETTERS - 257, 5);
  place = put(output, place, DISTANCES - 1, 5);
  place = put(output, place, 19 - 4, 4);
  // The three symbols that stand for runs come first, and get no code.
  for (let at = 0; at < 19; at++) place = put(output, place, at < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOLS; symbol++)
    place = put(output, place, reversed(work[codes + symbol] & SIZE_MASK, 4), 4);
  return place;
}

function putTokens(
  output: DataView,
  from: i32,
  input: DataView,
  width: i32,
  work: Int32Array,
  own: i32,
): i32 {
  const codes = own + CODES;
  const end = own + TOKENS + work[own + TOKEN_COUNT];
  let at = from >> 3;
  let held = from & 7;
  let pending = output.getUint8(at);
  for (let next = own + TOKENS; next < end; next++) {
    const token = work[next];
    if (token >= 0) {
      const head = work[own + HEAD_CODES + (token & HEAD_MASK)];
      const distance = work[own + DISTANCE_CODES + (token >> HEAD_BITS)];
      const headSize = head & SIZE_MASK;
      const distanceSize = distance & SIZE_MASK;
      pending = putBits(
        output,
        at,
        pending,
        held,
        head >> SIZE_BITS,
        headSize,
        distance >> SIZE_BITS,
        distanceSize,
      );
      held += headSize + distanceSize;
      at += held >> 3;
      held &= 7;
      continue;
    }
    let novel = ~token;
    const stop = novel + width;
    do {
      const word = input.getInt32(novel, true);
      novel += 4;
      const first = work[codes + (word & 255)];
      const second = work[codes + ((word >> 8) & 255)];
      const third = work[codes + ((word >> 16) & 255)];
      const fourth = work[codes + (word >>> 24)];
      // A shift takes only the lowest five bits of its count, which are a code's size.
      const low = (first >> SIZE_BITS) | ((second >> SIZE_BITS) << first);
      const high = (third >> SIZE_BITS) | ((fourth >> SIZE_BITS) << third);
      const lowSize = (first + second) & SIZE_MASK;
      const highSize = (third + fourth) & SIZE_MASK;
      pending = putBits(output, at, pending, held, low, lowSize, high, highSize);
      held += lowSize + highSize;
      at += held >> 3;
      held &= 7;
    } while (novel < stop);
  }
  return put(output, 8 * at, pending, held);
}

/** A block with codes of its own, which holds the tokens. */
export function putCoded(
  output: DataView,
  from: i32,
  input: DataView,
  width: i32,
  work: Int32Array,
  own: i32,
): i32 {
  const place = putTokens(output, putCodes(output, from, work, own + CODES), input, width, work, own);
  const end = work[own + CODES + END];
  return put(output, place, end >> SIZE_BITS, end & SIZE_MASK);
}

/** Blocks that hold bytes as they are. */
export function putStored(output: DataView, from: i32, input: DataView, start: i32, end: i32): i32 {
  let place = from;
  for (let at = start; at < end; ) {
    const length = Math.min(LONGEST_STORED, end - at);
    const stop = at + length;
    let to = (put(output, place, STORED, 3) + 7) >> 3;
    output.setInt32(to, length | (~length << 16), true);
    for (to += 4; at + 4 <= stop; at += 4, to += 4) output.setInt32(to, input.getInt32(at, true), true);
    for (; at < stop; at++) output.setUint8(to++, input.getUint8(at));
    place = 8 * to;
  }
  return place;
}

/** Ends the stream with as many empty blocks as put its end a multiple of three bytes from `origin`. Gives that byte. */
export function putEnd(output: DataView, from: i32, origin: i32): i32 {
  let place = from;
  while ((((place + EMPTY_BITS + 7) >> 3) - origin) % 3 !== 0) place = put(output, place, FIXED, EMPTY_BITS);
  return (put(output, place, FIXED + 1, EMPTY_BITS) + 7) >> 3;
}
