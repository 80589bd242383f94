import type { i32 } from "../../kernels/chunks/numbers.ts";
import { put } from "./bits.kernel.ts";
import {
  CODES,
  DISTANCE_CODES,
  HEAD_BITS,
  HEAD_CODES,
  HEAD_MASK,
  SIZE_BITS,
  SIZE_MASK,
  TOKEN_COUNT,
  TOKENS,
} from "./layout.kernel.ts";

function putCode(output: DataView, place: i32, code: i32): i32 {
  return put(output, place, code >> SIZE_BITS, code & SIZE_MASK);
}

/**
 * Writes the codes of a block's tokens from the bit `from` on, and gives the place after them. `own` is a thread's
 * scratch. tokens.as.ts does the same with one write of 64 bits for each word, and may spoil 8 bytes beyond the end.
 */
export function putTokens(output: DataView, from: i32, input: DataView, width: i32, own: Int32Array): i32 {
  let place = from;
  for (let next = 0; next < own[TOKEN_COUNT]; next++) {
    const token = own[TOKENS + next];
    if (token >= 0) {
      place = putCode(output, place, own[HEAD_CODES + (token & HEAD_MASK)]);
      place = putCode(output, place, own[DISTANCE_CODES + (token >> HEAD_BITS)]);
    } else {
      for (let at = ~token; at < ~token + width; at++)
        place = putCode(output, place, own[CODES + input.getUint8(at)]);
    }
  }
  return place;
}
