// All of the output is at hand, so it serves as the dictionary.
import {
  adapted,
  DISTANCE_SLOTS,
  FIRST_MATCH_STATE,
  freshProbabilities,
  IS_LONG_REPEAT,
  IS_MATCH,
  IS_OLDER,
  IS_REPEAT,
  LITERAL_SIZE,
  LITERALS,
  LOW_DISTANCE_BITS,
  MATCH_LENGTHS,
  NEAR_DISTANCES,
  POSITIONS,
  REPEAT_LENGTHS,
  reverseBits,
  STATES,
  stateAfterLiteral,
  stateAfterMatch,
} from "./lzma-model.ts";

const SIGN = 1 << 31;

export class LzmaDecoder {
  readonly #probabilities: Uint16Array;
  readonly #contextBits: number;
  readonly #literalMask: number;
  readonly #positionMask: number;
  /** The last four distances, each less one. */
  readonly #recent = new Int32Array(4);
  #state = 0;
  #input: Uint8Array = new Uint8Array(0);
  #read = 0;
  /** Both are unsigned, but kept as signed integers, which the engine does not box. */
  #range = 0;
  #code = 0;

  /** `properties` packs the numbers of literal context bits, literal position bits and position bits. */
  constructor(properties: number) {
    const literalBits = Math.floor(properties / 9) % 5;
    this.#contextBits = properties % 9;
    this.#literalMask = (1 << literalBits) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#probabilities = freshProbabilities(this.#contextBits + literalBits);
  }

  /** Fills `output` from `start` on, and says whether that took exactly all of `input`. */
  decode(input: Uint8Array, output: Uint8Array, start: number): boolean {
    this.#input = input;
    this.#code = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    this.#range = -1;
    this.#read = 5;
    for (let at = start; at < output.length; ) {
      const position = at & this.#positionMask;
      if (!this.#bit(IS_MATCH + this.#state * POSITIONS + position)) {
        output[at] = this.#literal(output, at);
        at++;
        continue;
      }
      const end = at + (this.#bit(IS_REPEAT + this.#state) ? this.#repeat(position) : this.#match(position));
      const distance = this.#recent[0] + 1;
      if (distance < 1 || distance > at || end > output.length || this.#read > input.length) return false;
      for (; at < end; at++) output[at] = output[at - distance];
    }
    return this.#read === input.length && this.#code === 0;
  }

  #normalize(): void {
    if (this.#range >>> 24) return;
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.#input[this.#read++];
  }

  #bit(index: number): number {
    const probability = this.#probabilities[index];
    const bound = Math.imul(this.#range >>> 11, probability);
    const bit = (this.#code ^ SIGN) < (bound ^ SIGN) ? 0 : 1;
    if (bit) {
      this.#range = (this.#range - bound) | 0;
      this.#code = (this.#code - bound) | 0;
    } else {
      this.#range = bound;
    }
    this.#probabilities[index] = adapted(probability, bit);
    this.#normalize();
    return bit;
  }

  /** Bits that are as likely to be 0 as 1. */
  #evenBits(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      this.#range >>>= 1;
      const bit = (this.#code ^ SIGN) < (this.#range ^ SIGN) ? 0 : 1;
      if (bit) this.#code = (this.#code - this.#range) | 0;
      value = (value << 1) | bit;
      this.#normalize();
    }
    return value;
  }

  #tree(start: number, bits: number): number {
    let node = 1;
    while (node >> bits === 0) node = (node << 1) | this.#bit(start + node);
    return node - (1 << bits);
  }

  /** A tree that gives its lowest bit first. */
  #reversedTree(start: number, bits: number): number {
    return reverseBits(this.#tree(start, bits), bits);
  }

  #literal(output: Uint8Array, at: number): number {
    const before = at > 0 ? output[at - 1] : 0;
    const context = ((at & this.#literalMask) << this.#contextBits) + (before >> (8 - this.#contextBits));
    const start = LITERALS + LITERAL_SIZE * context;
    const state = this.#state;
    let node = 1;
    // Right after a match, the byte that would have continued it predicts this one, until a bit differs.
    for (let shift = 7, predicts = state >= FIRST_MATCH_STATE; predicts && shift >= 0; shift--) {
      const expected = (output[at - this.#recent[0] - 1] >> shift) & 1;
      const bit = this.#bit(start + ((1 + expected) << 8) + node);
      node = (node << 1) | bit;
      predicts = bit === expected;
    }
    while (node < 256) node = (node << 1) | this.#bit(start + node);
    this.#state = stateAfterLiteral(state);
    return node & 255;
  }

  #length(start: number, position: number): number {
    if (!this.#bit(start)) return 2 + this.#tree(start + 2 + 8 * position, 3);
    if (!this.#bit(start + 1)) return 10 + this.#tree(start + 2 + 8 * (POSITIONS + position), 3);
    return 18 + this.#tree(start + 2 + 16 * POSITIONS, 8);
  }

  #distance(length: number): number {
    const slot = this.#tree(DISTANCE_SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 | (slot & 1)) << bits;
    if (slot < 14) return least + this.#reversedTree(NEAR_DISTANCES + least - slot, bits);
    return least | (this.#evenBits(bits - 4) << 4) | this.#reversedTree(LOW_DISTANCE_BITS, 4);
  }

  /** Makes a distance the most recent, in place of the one at `rank`. */
  #promote(distance: number, rank: number): void {
    for (let at = rank; at > 0; at--) this.#recent[at] = this.#recent[at - 1];
    this.#recent[0] = distance;
  }

  /** A match at a new distance. Returns its length. */
  #match(position: number): number {
    const length = this.#length(MATCH_LENGTHS, position);
    this.#promote(this.#distance(length), 3);
    this.#state = stateAfterMatch(this.#state);
    return length;
  }

  /** A match at one of the recent distances. Returns its length. */
  #repeat(position: number): number {
    const state = this.#state;
    let rank = 0;
    while (rank < 3 && this.#bit(IS_OLDER + rank * STATES + state)) rank++;
    this.#promote(this.#recent[rank], rank);
    const isOneByte = rank === 0 && !this.#bit(IS_LONG_REPEAT + state * POSITIONS + position);
    this.#state = state >= FIRST_MATCH_STATE ? 11 : isOneByte ? 9 : 8;
    return isOneByte ? 1 : this.#length(REPEAT_LENGTHS, position);
  }
}
