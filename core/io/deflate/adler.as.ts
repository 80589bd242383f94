// The twin of adler.kernel.ts, in AssemblyScript.

const MODULUS: u64 = 65_521;
/** Sixteen bits hold the sum of so many bytes at one place of a vector, with a bit to spare for the sign. */
const RUN_VECTORS = 128;

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}

/** A byte counts in the second sum 16 times for each later vector, and once for each place from its own to the last. */
export function adler32(input: DataViewSpan, start: i32, end: i32): i32 {
  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  let at = start;
  while (end - at >= 16) {
    const bytes = 16 * min(RUN_VECTORS, (end - at) >> 4);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let evens = sums;
    let odds = sums;
    for (const stop = at + bytes; at < stop; at += 16) {
      const vector = v128.load(input.addressOf(at));
      const odd = i16x8.shr_u(vector, 8);
      const even = i16x8.sub(vector, i16x8.shl(odd, 8));
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.add(even, odd)));
      evens = i16x8.add(evens, even);
      odds = i16x8.add(odds, odd);
    }
    const byPlace = i32x4.add(
      i32x4.dot_i16x8_s(evens, i16x8(16, 14, 12, 10, 8, 6, 4, 2)),
      i32x4.dot_i16x8_s(odds, i16x8(15, 13, 11, 9, 7, 5, 3, 1)),
    );
    sumOfSums += sum * u64(bytes) + 16 * sumOfLanes(earlierSums) + sumOfLanes(byPlace);
    sum += sumOfLanes(sums);
  }
  for (; at < end; at++) {
    sum += input.getUint8(at);
    sumOfSums += sum;
  }
  // The sums of a block are far below 2^64.
  return i32(((sumOfSums % MODULUS) << 16) | (sum % MODULUS));
}
