// Makes a Huffman code from counts, in the canonical form of RFC 1951, section 3.2.2.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { SIZE_BITS } from "./layout.kernel.ts";

/** Short enough for the codes of any token to go out in one write of 64 bits. */
export const LONGEST_CODE = 12;
/** A key has a count, which is below 2^18, above its symbol. */
const SYMBOL_BITS = 9;
const DIGIT_BITS = 6;
const DIGITS = 1 << DIGIT_BITS;

/** One pass of a radix sort. */
function sortByDigit(work: Int32Array, from: i32, to: i32, length: i32, digit: i32, starts: i32): void {
  const shift = SYMBOL_BITS + DIGIT_BITS * digit;
  work.fill(0, starts, starts + DIGITS + 1);
  for (let at = 0; at < length; at++) work[starts + 1 + ((work[from + at] >> shift) & (DIGITS - 1))]++;
  for (let at = 1; at < DIGITS; at++) work[starts + at] += work[starts + at - 1];
  for (let at = 0; at < length; at++) {
    const slot = starts + ((work[from + at] >> shift) & (DIGITS - 1));
    work[to + work[slot]] = work[from + at];
    work[slot]++;
  }
}

/**
 * Van Leeuwen's two queues: leaves come sorted, and inner nodes arise sorted. No leaf weighs less than `least`.
 * Leaves the depth of each leaf at `depths`, and gives the greatest. `nodes` and `depths` have room for all nodes.
 */
function growTree(work: Int32Array, sorted: i32, length: i32, least: i32, nodes: i32, depths: i32): i32 {
  const root = 2 * length - 2;
  for (let at = 0; at < length; at++) work[nodes + at] = Math.max(least, work[sorted + at] >> SYMBOL_BITS);
  let leaf = 0;
  let inner = length;
  for (let parent = length; parent <= root; parent++) {
    let weight = 0;
    for (let side = 0; side < 2; side++) {
      const takesLeaf = leaf < length && (inner === parent || work[nodes + leaf] <= work[nodes + inner]);
      const child = takesLeaf ? leaf++ : inner++;
      weight += work[nodes + child];
      work[depths + child] = parent;
    }
    work[nodes + parent] = weight;
  }
  work[depths + root] = 0;
  for (let node = root - 1; node >= 0; node--) work[depths + node] = work[depths + work[depths + node]] + 1;
  return work[depths];
}

/** Deflate sends a code from its highest bit, and all else from the lowest. For up to 16 bits. */
export function reversed(code: i32, size: i32): i32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - size);
}

/** Turns the size of each symbol's code into that code. */
function assignCodes(work: Int32Array, codes: i32, length: i32, next: i32): void {
  work.fill(0, next, next + LONGEST_CODE + 2);
  for (let symbol = 0; symbol < length; symbol++) work[next + 1 + work[codes + symbol]]++;
  for (let size = 2; size <= LONGEST_CODE; size++)
    work[next + size] = 2 * (work[next + size - 1] + work[next + size]);
  for (let symbol = 0; symbol < length; symbol++) {
    const size = work[codes + symbol];
    work[codes + symbol] = (reversed(work[next + size], size) << SIZE_BITS) | size;
    work[next + size]++;
  }
}

/**
 * Gives a code to each of `length` symbols, also to those that were never counted, so the counts may be of a sample.
 * `counts`, `codes` and `spare` are places in `work`, and the last has room for five times `length`, or 128 if that is more.
 */
export function makeCodes(work: Int32Array, counts: i32, codes: i32, length: i32, spare: i32): void {
  const nodes = spare + length;
  const depths = nodes + 2 * length;
  let total = 0;
  for (let symbol = 0; symbol < length; symbol++) {
    total += work[counts + symbol];
    work[codes + symbol] = (work[counts + symbol] << SYMBOL_BITS) | symbol;
  }
  sortByDigit(work, codes, spare, length, 0, nodes);
  sortByDigit(work, spare, codes, length, 1, nodes);
  sortByDigit(work, codes, spare, length, 2, nodes);
  // Raising the rarest symbols flattens the tree.
  let least = 1 + (total >> LONGEST_CODE);
  while (growTree(work, spare, length, least, nodes, depths) > LONGEST_CODE) least *= 2;
  for (let at = 0; at < length; at++)
    work[codes + (work[spare + at] & ((1 << SYMBOL_BITS) - 1))] = work[depths + at];
  assignCodes(work, codes, length, nodes);
}
