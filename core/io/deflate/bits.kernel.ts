import type { i32 } from "../../kernels/chunks/numbers.ts";

/**
 * Writes `pending`, which has `held` bits, fewer than 8, and then two strings of up to 25 bits, from the byte `at` on.
 * Gives the bits of the last byte, which is not full. It may spoil 8 bytes from `at`. bits.as.ts does it in one write.
 */
export function putBits(
  output: DataView,
  at: i32,
  pending: i32,
  held: i32,
  first: i32,
  firstSize: i32,
  second: i32,
  secondSize: i32,
): i32 {
  const middle = held + firstSize;
  const head = pending | (first << held);
  output.setInt32(at, head, true);
  const end = (middle & 7) + secondSize;
  const tail = bitsAfterBytes(head, middle) | (second << (middle & 7));
  output.setInt32(at + (middle >> 3), tail, true);
  return bitsAfterBytes(tail, end);
}

function bitsAfterBytes(bits: i32, size: i32): i32 {
  return size < 32 ? bits >>> (size & 24) : 0;
}
