// bit-rows.as.ts does the same by SIMD.
import type { i32 } from "../chunks/numbers.ts";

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
  for (; done + 4 <= count; done += 4) {
    const a = from + done;
    const b = a + dx;
    const near = bits.getInt32(a, true) | bits.getInt32(a + dy, true);
    const far = bits.getInt32(a + dz, true) | bits.getInt32(a + dy + dz, true);
    const nextNear = bits.getInt32(b, true) | bits.getInt32(b + dy, true);
    const nextFar = bits.getInt32(b + dz, true) | bits.getInt32(b + dy + dz, true);
    unions.setInt32(to + done, near | far | nextNear | nextFar, true);
  }
  for (; done < count; done++) {
    let union = 0;
    for (let corner = 0; corner < 8; corner++)
      union |= bits.getUint8(from + done + (corner & 1) * dx + ((corner >> 1) & 1) * dy + (corner >> 2) * dz);
    unions.setUint8(to + done, union);
  }
}

/** Replaces each byte, which is below 16, with that bit of `table`. */
export function lookUpBits(bits: Uint8Array, start: i32, end: i32, table: i32): void {
  for (let at = start; at < end; at++) bits[at] = (table >> bits[at]) & 1;
}
