import { viewOf } from "../../data/memory.ts";

const BLOCK_BYTES = 12;

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** The checksum of HDF5's metadata: Bob Jenkins's lookup3 hash, on little-endian words, from a seed of 0. */
export function checksum(bytes: Uint8Array): number {
  let a = (0xdeadbeef + bytes.length) | 0;
  let b = a;
  let c = a;
  if (bytes.length === 0) return c >>> 0;
  const words = viewOf(bytes);
  let at = 0;
  for (; at + BLOCK_BYTES < bytes.length; at += BLOCK_BYTES) {
    a += words.getInt32(at, true);
    b += words.getInt32(at + 4, true);
    c += words.getInt32(at + 8, true);
    a = (a - c) ^ rotated(c, 4);
    c = (c + b) | 0;
    b = (b - a) ^ rotated(a, 6);
    a = (a + c) | 0;
    c = (c - b) ^ rotated(b, 8);
    b = (b + a) | 0;
    a = (a - c) ^ rotated(c, 16);
    c = (c + b) | 0;
    b = (b - a) ^ rotated(a, 19);
    a = (a + c) | 0;
    c = (c - b) ^ rotated(b, 4);
    b = (b + a) | 0;
  }
  const wordAt = (start: number): number =>
    bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24);
  // Bytes past the end count as zeros.
  a += wordAt(at);
  b += wordAt(at + 4);
  c += wordAt(at + 8);
  c = (c ^ b) - rotated(b, 14);
  a = (a ^ c) - rotated(c, 11);
  b = (b ^ a) - rotated(a, 25);
  c = (c ^ b) - rotated(b, 16);
  a = (a ^ c) - rotated(c, 4);
  b = (b ^ a) - rotated(a, 14);
  c = (c ^ b) - rotated(b, 24);
  return c >>> 0;
}
