import type { i32 } from "../../kernels/chunks/numbers.ts";

/** Writes up to 25 bits from the bit `place` on, and zeros in the rest of its last byte. Gives the place after them. */
export function put(output: DataView, place: i32, bits: i32, size: i32): i32 {
  const pending = output.getUint8(place >> 3) & ((1 << (place & 7)) - 1);
  output.setInt32(place >> 3, pending | (bits << (place & 7)), true);
  return place + size;
}
