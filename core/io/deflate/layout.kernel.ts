// What the passes of the compressor share: the size of a block, the form of a token, and the places in a thread's scratch.

/** Each block is a zlib stream of its own. Its input, tokens and output fit in a core's second cache together. */
export const BLOCK_BYTES = 131_072;
const BLOCK_WORDS = BLOCK_BYTES >> 2;
/** How far back deflate can refer, in words of four bytes. */
export const WINDOW_WORDS = 8192;

/**
 * A value that repeats nothing has `~at` as its token, where `at` is its place in the input. Any other token has a
 * distance in words, above a head. A head below `WHOLE` is a value's lowest byte, and the rest of that value repeats.
 * One below `RUN` repeats a whole value, whatever its lower bits are. The head `RUN + n` repeats n words.
 */
export const HEAD_BITS = 10;
export const HEAD_MASK = (1 << HEAD_BITS) - 1;
export const WHOLE = 256;
export const RUN = 512;
export const LONGEST_WORDS = 64;

/** Deflate's alphabets: bytes, the end and lengths in one, and distances in the other. */
export const END = 256;
export const LETTERS = 286;
export const DISTANCES = 30;
export const SYMBOLS = LETTERS + DISTANCES;

/** A code has its bits above their number. */
export const SIZE_BITS = 6;
export const SIZE_MASK = (1 << SIZE_BITS) - 1;

export const HASH_BITS = 13;

/** Where each table starts in a thread's share of `work`. */
export const TOKEN_COUNT = 0;
export const COUNTS = 16;
export const CODES = COUNTS + SYMBOLS;
export const HEAD_CODES = CODES + SYMBOLS;
export const DISTANCE_CODES = HEAD_CODES + RUN + LONGEST_WORDS + 1;
export const TREE = DISTANCE_CODES + WINDOW_WORDS + 1;
export const SEEN = TREE + 5 * LETTERS;
export const TOKENS = SEEN + (1 << HASH_BITS);
export const WORK_LENGTH = TOKENS + BLOCK_WORDS;
