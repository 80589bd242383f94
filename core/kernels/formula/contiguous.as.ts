// The twin of contiguous.kernel.ts, in AssemblyScript.
import { loadPair, storePair } from "../arrays/pairs";

export function loadRun<V>(values: V, first: i32, count: i32, block: Float64Span): void {
  let at = 0;
  for (; at + 8 <= count; at += 8) {
    const from = values.subarray(first + at);
    const to = block.subarray(at);
    storePair(to, 0, loadPair(from, 0));
    storePair(to, 2, loadPair(from, 2));
    storePair(to, 4, loadPair(from, 4));
    storePair(to, 6, loadPair(from, 6));
  }
  for (; at < count; at++) block[at] = values[first + at];
}

export function storeRun<R>(block: Float64Span, count: i32, target: R, first: i32): bool {
  // A finite number less itself is 0, which has no bit set.
  let odd = i32x4.splat(0);
  let at = 0;
  for (; at + 4 <= count; at += 4) {
    const low = loadPair(block.subarray(at), 0);
    const high = loadPair(block.subarray(at), 2);
    storePair(target.subarray(first + at), 0, low);
    storePair(target.subarray(first + at), 2, high);
    odd = v128.or(odd, v128.or(f64x2.sub(low, low), f64x2.sub(high, high)));
  }
  for (; at < count; at++) {
    target[first + at] = block[at];
    odd = v128.or(odd, f64x2.splat(block[at] - block[at]));
  }
  return !v128.any_true(odd);
}
