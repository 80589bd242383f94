// bit-rows.as.ts does the same by SIMD.
import type { i32 } from "../chunks/numbers.ts";

function uniteFour(bits: Readonly<DataView>, at: i32, dy: i32, dz: i32): i32 {
  const near = bits.getInt32(at, true) | bits.getInt32(at + dy, true);
  return near | bits.getInt32(at + dz, true) | bits.getInt32(at + dy + dz, true);
}

/** Writes `count` bytes: the union of the eight that lie 0 or `dx`, 0 or `dy`, and 0 or `dz` after each from `from` on. */
export function uniteRow(
  bits: Readonly<DataView>,
  from: i32,
  dx: i32,
  dy: i32,
  dz: i32,
  unions: DataView,
  to: i32,
  count: i32,
): void {
  let done = 0;
  // The usual row takes each word once, and shifts in the first byte of the next.
  for (
    let here = dx === 1 && count >= 8 ? uniteFour(bits, from, dy, dz) : 0;
    dx === 1 && done + 8 <= count;
    done += 4
  ) {
    const next = uniteFour(bits, from + done + 4, dy, dz);
    unions.setInt32(to + done, here | (here >>> 8) | (next << 24), true);
    here = next;
  }
  for (; done < count; done++) {
    const a = from + done;
    const b = a + dx;
    const near =
      bits.getUint8(a) | bits.getUint8(a + dy) | bits.getUint8(a + dz) | bits.getUint8(a + dy + dz);
    const far = bits.getUint8(b) | bits.getUint8(b + dy) | bits.getUint8(b + dz) | bits.getUint8(b + dy + dz);
    unions.setUint8(to + done, near | far);
  }
}

/** Replaces each byte, which is below 16, with that bit of `table`. */
export function lookUpBits(bits: Uint8Array, start: i32, end: i32, table: i32): void {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    bits[at] = (table >> bits[at]) & 1;
    bits[at + 1] = (table >> bits[at + 1]) & 1;
    bits[at + 2] = (table >> bits[at + 2]) & 1;
    bits[at + 3] = (table >> bits[at + 3]) & 1;
  }
  for (; at < end; at++) bits[at] = (table >> bits[at]) & 1;
}
