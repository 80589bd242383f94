// Yann Collet's LZ4 block format: runs of literal bytes, each followed by a copy of earlier output.
const SHORTEST_MATCH = 4;
/** Longer copies are left to the engine. */
const LONGEST_LOOP = 48;

/** Says whether `packed` fills `target` exactly. */
export function decompressLz4(packed: Uint8Array, target: Uint8Array): boolean {
  let from = 0;
  let to = 0;
  while (from < packed.length) {
    const token = packed[from++];
    let literals = token >> 4;
    for (let more = literals === 15; more; more = packed[from++] === 255) literals += packed[from];
    if (!(from + literals <= packed.length && to + literals <= target.length)) return false;
    if (literals > LONGEST_LOOP) target.set(packed.subarray(from, from + literals), to);
    else for (let at = 0; at < literals; at++) target[to + at] = packed[from + at];
    from += literals;
    to += literals;
    if (from === packed.length) break;

    const distance = packed[from++] | (packed[from++] << 8);
    let length = (token & 15) + SHORTEST_MATCH;
    for (let more = (token & 15) === 15; more; more = packed[from++] === 255) length += packed[from];
    if (!(distance > 0 && distance <= to && to + length <= target.length)) return false;
    if (length > LONGEST_LOOP && length <= distance)
      target.copyWithin(to, to - distance, to - distance + length);
    else for (let at = to; at < to + length; at++) target[at] = target[at - distance];
    to += length;
  }
  return to === target.length;
}
