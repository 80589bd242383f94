// Writes the parts of a deflate stream (RFC 1951). Places in the output count bits.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { put } from "./bits.kernel.ts";
import { reversed } from "./huffman.kernel.ts";
import { CODES, DISTANCES, END, LETTERS, SIZE_BITS, SIZE_MASK, SYMBOLS } from "./layout.kernel.ts";
import { putTokens } from "./tokens.kernel.ts";

/** The three bits that open a block, unless it is the last. */
const STORED = 0;
const FIXED = 2;
const DYNAMIC = 4;
const LONGEST_STORED = 65_532;
/** A block with the fixed code that holds only its end, which is seven zeros. */
const EMPTY_BITS = 10;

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

/** A block with codes of its own, which holds the tokens. */
export function putCoded(
  output: DataView,
  from: i32,
  input: DataView,
  width: i32,
  work: Int32Array,
  own: i32,
): i32 {
  const place = putTokens(
    output,
    putCodes(output, from, work, own + CODES),
    input,
    width,
    work.subarray(own),
  );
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
