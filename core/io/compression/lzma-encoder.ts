// Takes the longest match that a hash chain finds at each place. liblzma weighs its choices, and so packs tighter.
// No library serves: liblzma's bindings cannot be bundled, and the ports to JavaScript write only the older .lzma
// stream, which VTK does not read, at over ten times the bytes of this file.
import {
  adapted,
  DISTANCE_SLOTS,
  FIRST_MATCH_STATE,
  freshProbabilities,
  IS_MATCH,
  IS_REPEAT,
  LITERAL_SIZE,
  LITERALS,
  LOW_DISTANCE_BITS,
  MATCH_LENGTHS,
  NEAR_DISTANCES,
  POSITIONS,
  reverseBits,
  stateAfterLiteral,
  stateAfterMatch,
} from "./lzma-model.ts";

/** A literal's context is its place in a word of four bytes and the top two bits before it, which suits numbers. */
const CONTEXT_BITS = 2;
const POSITION_BITS = 2;
const POSITION_MASK = 3;
export const LZMA_PROPERTIES = (POSITION_BITS * 5 + POSITION_BITS) * 9 + CONTEXT_BITS;

const HASH_BITS = 15;
const SHORTEST_MATCH = 4;
const LONGEST_MATCH = 273;

class RangeEncoder {
  readonly #probabilities = freshProbabilities(CONTEXT_BITS + POSITION_BITS);
  /** The first byte is always zero. */
  readonly #bytes = [0];
  #low = 0;
  #range = 2 ** 32 - 1;

  #shift(): void {
    const top = Math.floor(this.#low / 2 ** 24);
    for (let at = this.#bytes.length - 1, carry = top > 255; carry; at--) {
      this.#bytes[at] = (this.#bytes[at] + 1) & 255;
      carry = this.#bytes[at] === 0;
    }
    this.#bytes.push(top & 255);
    this.#low = (this.#low - top * 2 ** 24) * 256;
    this.#range *= 256;
  }

  bit(index: number, bit: number): void {
    const bound = (this.#range >>> 11) * this.#probabilities[index];
    this.#probabilities[index] = adapted(this.#probabilities[index], bit);
    this.#low += bit * bound;
    this.#range = bit ? this.#range - bound : bound;
    if (this.#range < 2 ** 24) this.#shift();
  }

  evenBits(value: number, count: number): void {
    for (let bit = count - 1; bit >= 0; bit--) {
      this.#range >>>= 1;
      this.#low += ((value >> bit) & 1) * this.#range;
      if (this.#range < 2 ** 24) this.#shift();
    }
  }

  tree(start: number, bits: number, value: number): void {
    const path = value | (1 << bits);
    for (let bit = bits - 1; bit >= 0; bit--) this.bit(start + (path >> (bit + 1)), (path >> bit) & 1);
  }

  finish(): Uint8Array {
    for (let byte = 0; byte < 4; byte++) this.#shift();
    return new Uint8Array(this.#bytes);
  }
}

/** `predicted` is the byte that would have continued the match just before, or -1 if there was none. */
function encodeLiteral(coder: RangeEncoder, block: Uint8Array, at: number, predicted: number): void {
  const before = at > 0 ? block[at - 1] : 0;
  const start =
    LITERALS + LITERAL_SIZE * (((at & POSITION_MASK) << CONTEXT_BITS) + (before >> (8 - CONTEXT_BITS)));
  const path = block[at] | 256;
  for (let shift = 7, predicts = predicted >= 0; shift >= 0; shift--) {
    const bit = (path >> shift) & 1;
    const expected = (predicted >> shift) & 1;
    coder.bit(start + (predicts ? (1 + expected) << 8 : 0) + (path >> (shift + 1)), bit);
    predicts &&= bit === expected;
  }
}

function encodeLength(coder: RangeEncoder, length: number, position: number): void {
  coder.bit(MATCH_LENGTHS, Number(length >= 10));
  if (length >= 10) coder.bit(MATCH_LENGTHS + 1, Number(length >= 18));
  if (length < 10) coder.tree(MATCH_LENGTHS + 2 + 8 * position, 3, length - 2);
  else if (length < 18) coder.tree(MATCH_LENGTHS + 2 + 8 * (POSITIONS + position), 3, length - 10);
  else coder.tree(MATCH_LENGTHS + 2 + 16 * POSITIONS, 8, length - 18);
}

/** `gap` is the distance less one. Its slot is its highest bit's place, and the bit below that. */
function encodeDistance(coder: RangeEncoder, gap: number, length: number): void {
  const bits = 30 - Math.clz32(gap);
  const slot = gap < 4 ? gap : 2 * bits + (gap >> bits);
  coder.tree(DISTANCE_SLOTS + 64 * Math.min(length - 2, 3), 6, slot);
  if (slot < 4) return;
  const rest = gap & ((1 << bits) - 1);
  if (slot < 14) {
    coder.tree(NEAR_DISTANCES + gap - rest - slot, bits, reverseBits(rest, bits));
  } else {
    coder.evenBits(rest >> 4, bits - 4);
    coder.tree(LOW_DISTANCE_BITS, 4, reverseBits(rest, 4));
  }
}

/** For each place, the last earlier one whose four bytes have the same hash, or -1. */
function hashChains(block: Uint8Array): Int32Array {
  const words = new DataView(block.buffer, block.byteOffset, block.length);
  const lastSeen = new Int32Array(1 << HASH_BITS).fill(-1);
  const earlier = new Int32Array(block.length).fill(-1);
  for (let at = 0; at + SHORTEST_MATCH <= block.length; at++) {
    const hash = Math.imul(words.getInt32(at, true), 2_654_435_761) >>> (32 - HASH_BITS);
    earlier[at] = lastSeen[hash];
    lastSeen[hash] = at;
  }
  return earlier;
}

/** `tries` is the number of earlier places that are compared with each. */
export function encodeLzma(block: Uint8Array, tries: number): Uint8Array {
  const coder = new RangeEncoder();
  const earlier = hashChains(block);
  let state = 0;
  let distance = 0;
  for (let at = 0; at < block.length; ) {
    const most = Math.min(LONGEST_MATCH, block.length - at);
    let longest = SHORTEST_MATCH - 1;
    let best = -1;
    for (
      let from = earlier[at], left = tries;
      from >= 0 && left > 0 && longest < most;
      from = earlier[from], left--
    ) {
      let length = 0;
      while (length < most && block[from + length] === block[at + length]) length++;
      if (length > longest) best = from;
      longest = Math.max(longest, length);
    }
    coder.bit(IS_MATCH + state * POSITIONS + (at & POSITION_MASK), Number(best >= 0));
    if (best < 0) {
      encodeLiteral(coder, block, at, state >= FIRST_MATCH_STATE ? block[at - distance] : -1);
      state = stateAfterLiteral(state);
      at++;
    } else {
      distance = at - best;
      coder.bit(IS_REPEAT + state, 0);
      encodeLength(coder, longest, at & POSITION_MASK);
      encodeDistance(coder, distance - 1, longest);
      state = stateAfterMatch(state);
      at += longest;
    }
  }
  return coder.finish();
}
