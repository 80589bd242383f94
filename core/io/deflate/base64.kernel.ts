import type { i32 } from "../../kernels/chunks/numbers.ts";

const LETTERS = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

/**
 * Encodes `length` bytes, a multiple of three. It may read 16 bytes beyond them, and spoil 16 beyond the text.
 * base64.as.ts does the same by SIMD.
 */
export function toBase64(bytes: DataView, from: i32, length: i32, text: DataView, to: i32): void {
  for (let at = from, place = to; at < from + length; at += 3, place += 4) {
    const bits = bytes.getInt32(at) >>> 8;
    const firstTwo = LETTERS[bits >> 18] | (LETTERS[(bits >> 12) & 63] << 8);
    const lastTwo = LETTERS[(bits >> 6) & 63] | (LETTERS[bits & 63] << 8);
    text.setInt32(place, firstTwo | (lastTwo << 16), true);
  }
}
