// Yann Collet's LZ4 block format, with the greedy search of one hash table that makes it fast.
import { viewOf } from "../../data/memory.ts";

const HASH_BITS = 12;
const SHORTEST_MATCH = 4;
const FARTHEST_MATCH = 65_535;
/** The format wants a block's last match to start 12 bytes before its end, and to stop 5 before it. */
const LAST_START = 12;
const LAST_LITERALS = 5;
/** Longer copies are left to the engine. */
const LONGEST_LOOP = 64;
/** After 2^6 probes that match nothing, the search takes longer strides. */
const PATIENCE_BITS = 6;

/** Writes what a length has beyond the 15 that a token holds. */
function writeLength(packed: Uint8Array, start: number, length: number): number {
  let at = start;
  for (let rest = length - 15; rest >= 0; rest -= 255) packed[at++] = Math.min(rest, 255);
  return at;
}

/** Where the bytes from `start` on stop repeating those `distance` before them. */
function matchEnd(words: DataView, start: number, distance: number, limit: number): number {
  let end = start;
  for (; end + 4 <= limit; end += 4) {
    const difference = words.getInt32(end, true) ^ words.getInt32(end - distance, true);
    if (difference !== 0) return end + ((31 - Math.clz32(difference & -difference)) >> 3);
  }
  return end;
}

function compress(block: Uint8Array, packed: Uint8Array, lastSeen: Int32Array, stride: number): number {
  const length = block.length | 0;
  const words = viewOf(block);
  const packedWords = viewOf(packed);
  let size = 0;
  let anchor = 0;
  for (let at = 1, probes = 0; at < length - LAST_START; ) {
    const word = words.getInt32(at, true);
    const hash = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const distance = at - lastSeen[hash];
    lastSeen[hash] = at;
    const repeats = distance <= FARTHEST_MATCH && words.getInt32(at - distance, true) === word;
    const end = repeats ? matchEnd(words, at + SHORTEST_MATCH, distance, length - LAST_LITERALS) : at;
    if (end - at < SHORTEST_MATCH + (stride >> 1)) {
      at += probes < 2 ? 1 : stride + (probes >> PATIENCE_BITS);
      probes++;
      continue;
    }
    while (at > anchor && at > distance && block[at - 1] === block[at - 1 - distance]) at--;
    const literals = at - anchor;
    const extra = end - at - SHORTEST_MATCH;
    packed[size] = (Math.min(literals, 15) << 4) | Math.min(extra, 15);
    size = writeLength(packed, size + 1, literals);
    if (literals > LONGEST_LOOP) packed.set(block.subarray(anchor, at), size);
    // The last word may go too far, and is then written over.
    else
      for (let done = 0; done < literals; done += 4)
        packedWords.setInt32(size + done, words.getInt32(anchor + done, true), true);
    packedWords.setUint16(size + literals, distance, true);
    size = writeLength(packed, size + literals + 2, extra);
    anchor = at = end;
    probes = 0;
  }
  packed[size] = Math.min(length - anchor, 15) << 4;
  size = writeLength(packed, size + 1, length - anchor);
  packed.set(block.subarray(anchor), size);
  return size + length - anchor;
}

/**
 * Level 9 tries every byte and takes any match. Level 1 strides over nine, and takes no match under eight bytes:
 * a shorter one costs as much time, and saves next to nothing.
 * Each result is valid until the next call: a fresh buffer for every block would cost more than compressing it.
 */
export function lz4Compressor(level: number): (block: Uint8Array) => Uint8Array {
  const lastSeen = new Int32Array(1 << HASH_BITS);
  let packed = new Uint8Array(0);
  return (block) => {
    const most = block.length + (block.length >> 7) + 16;
    if (packed.length < most) packed = new Uint8Array(most);
    return packed.subarray(0, compress(block, packed, lastSeen.fill(0), 10 - level));
  };
}
