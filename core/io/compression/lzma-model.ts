// Igor Pavlov's LZMA: matches and literals, each bit of them range-coded by an adaptive probability.
// This is the model that its encoder and its decoder share.
export const STATES = 12;
export const FIRST_MATCH_STATE = 7;
export const POSITIONS = 16;
const HALF = 1024;

// Where each group of probabilities starts.
export const IS_MATCH = 0;
export const IS_LONG_REPEAT = IS_MATCH + STATES * POSITIONS;
export const IS_REPEAT = IS_LONG_REPEAT + STATES * POSITIONS;
/** Whether a repeat goes further back than the first, the second and the third of the recent distances. */
export const IS_OLDER = IS_REPEAT + STATES;
export const DISTANCE_SLOTS = IS_OLDER + 3 * STATES;
export const NEAR_DISTANCES = DISTANCE_SLOTS + 4 * 64;
export const LOW_DISTANCE_BITS = NEAR_DISTANCES + 128;
/** Two choices, two small trees for each position, and a large tree. */
const LENGTH_SIZE = 2 + 2 * 8 * POSITIONS + 256;
export const MATCH_LENGTHS = LOW_DISTANCE_BITS + 16;
export const REPEAT_LENGTHS = MATCH_LENGTHS + LENGTH_SIZE;
export const LITERALS = REPEAT_LENGTHS + LENGTH_SIZE;
export const LITERAL_SIZE = 0x300;

/** Every probability starts at one half. `literalBits` is the number of bits that choose a literal's context. */
export function freshProbabilities(literalBits: number): Uint16Array {
  return new Uint16Array(LITERALS + (LITERAL_SIZE << literalBits)).fill(HALF);
}

/** The probability of a 0, after `bit` was seen. */
export function adapted(probability: number, bit: number): number {
  return bit ? probability - (probability >> 5) : probability + ((2 * HALF - probability) >> 5);
}

export function stateAfterLiteral(state: number): number {
  return state < 4 ? 0 : state - (state < 10 ? 3 : 6);
}

export function stateAfterMatch(state: number): number {
  return state < FIRST_MATCH_STATE ? 7 : 10;
}

export function reverseBits(value: number, bits: number): number {
  let reversed = 0;
  for (let bit = 0; bit < bits; bit++) reversed = (reversed << 1) | ((value >> bit) & 1);
  return reversed;
}
