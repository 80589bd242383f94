// Yann Collet's LZ4 block format, with the greedy search of one hash table that makes it fast.
const HASH_BITS = 12;
const SHORTEST_MATCH = 4;
const FARTHEST_MATCH = 65_535;
/** The format wants a block's last match to start 12 bytes before its end, and to stop 5 before it. */
const LAST_START = 12;
const LAST_LITERALS = 5;
/** Longer copies are left to the engine. */
const LONGEST_LOOP = 48;

/** Writes what a length has beyond the 15 that a token holds. */
function writeLength(packed: Uint8Array, start: number, length: number): number {
  let at = start;
  for (let rest = length - 15; rest >= 0; rest -= 255) packed[at++] = Math.min(rest, 255);
  return at;
}

function writeLiterals(
  packed: Uint8Array,
  start: number,
  block: Uint8Array,
  from: number,
  to: number,
): number {
  packed[start] = Math.min(to - from, 15) << 4;
  const at = writeLength(packed, start + 1, to - from);
  if (to - from > LONGEST_LOOP) packed.set(block.subarray(from, to), at);
  else for (let literal = from; literal < to; literal++) packed[at + literal - from] = block[literal];
  return at + to - from;
}

function compress(block: Uint8Array, packed: Uint8Array): Uint8Array {
  const { length } = block;
  const words = new DataView(block.buffer, block.byteOffset, length);
  const lastSeen = new Int32Array(1 << HASH_BITS);
  let size = 0;
  let anchor = 0;
  for (let at = 1; at < length - LAST_START; ) {
    const word = words.getInt32(at, true);
    const hash = Math.imul(word, 2_654_435_761) >>> (32 - HASH_BITS);
    const distance = at - lastSeen[hash];
    lastSeen[hash] = at;
    if (distance > FARTHEST_MATCH || words.getInt32(at - distance, true) !== word) {
      // The longer nothing has matched, the longer the strides.
      at += 1 + ((at - anchor) >> 6);
      continue;
    }
    let end = at + SHORTEST_MATCH;
    while (end < length - LAST_START && words.getInt32(end, true) === words.getInt32(end - distance, true))
      end += 4;
    while (end < length - LAST_LITERALS && block[end] === block[end - distance]) end++;
    const token = size;
    size = writeLiterals(packed, token, block, anchor, at);
    packed[token] |= Math.min(end - at - SHORTEST_MATCH, 15);
    packed[size++] = distance;
    packed[size++] = distance >> 8;
    size = writeLength(packed, size, end - at - SHORTEST_MATCH);
    anchor = at = end;
  }
  return packed.subarray(0, writeLiterals(packed, size, block, anchor, length));
}

/** Each result is valid until the next call: a fresh buffer for every block would cost more than compressing it. */
export function lz4Compressor(): (block: Uint8Array) => Uint8Array {
  let packed = new Uint8Array(0);
  return (block) => {
    const most = block.length + (block.length >> 7) + 16;
    if (packed.length < most) packed = new Uint8Array(most);
    return compress(block, packed);
  };
}
