import type { i32 } from "../../kernels/chunks/numbers.ts";

const MODULUS = 65_521;
/** The sums of so many bytes stay below 2^31. */
const RUN = 2048;

/** The checksum of a zlib stream (RFC 1950, section 8.2). adler.as.ts does the same by SIMD. */
export function adler32(input: DataView, start: i32, end: i32): i32 {
  let sum = 1;
  let sumOfSums = 0;
  for (let at = start; at < end; ) {
    for (const stop = Math.min(end, at + RUN); at < stop; at++) {
      sum += input.getUint8(at);
      sumOfSums += sum;
    }
    sum %= MODULUS;
    sumOfSums %= MODULUS;
  }
  return (sumOfSums << 16) | sum;
}
