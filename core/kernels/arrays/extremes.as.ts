// The twin of extremes.kernel.ts, in AssemblyScript.

export function findExtremes<V>(values: V, start: i32, end: i32, found: Float64Span, to: i32): void {
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  let unordered = i32x4.splat(0);
  let at = start;
  if (values.BYTES_PER_ELEMENT === 4) {
    let lows = f32x4.splat(Infinity);
    let highs = f32x4.splat(-Infinity);
    for (; at + 8 <= end; at += 8) {
      const first = v128.load(values.addressOf(at));
      const second = v128.load(values.addressOf(at), 16);
      lows = f32x4.pmin(lows, f32x4.pmin(first, second));
      highs = f32x4.pmax(highs, f32x4.pmax(first, second));
      unordered = v128.or(unordered, v128.or(f32x4.ne(first, first), f32x4.ne(second, second)));
    }
    lows = f32x4.pmin(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
    highs = f32x4.pmax(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
    least = min(f32x4.extract_lane(lows, 0), f32x4.extract_lane(lows, 1));
    greatest = max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1));
  } else {
    let lows = f64x2.splat(Infinity);
    let highs = f64x2.splat(-Infinity);
    for (; at + 4 <= end; at += 4) {
      const first = v128.load(values.addressOf(at));
      const second = v128.load(values.addressOf(at), 16);
      lows = f64x2.pmin(lows, f64x2.pmin(first, second));
      highs = f64x2.pmax(highs, f64x2.pmax(first, second));
      unordered = v128.or(unordered, v128.or(f64x2.ne(first, first), f64x2.ne(second, second)));
    }
    least = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
    greatest = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
  }
  // These give NaN if either side is.
  for (; at < end; at++) {
    least = min(least, values[at]);
    greatest = max(greatest, values[at]);
  }
  found[to] = least + 0;
  found[to + 1] = greatest + 0;
  found[to + 2] = i32(!v128.any_true(unordered) && least > -Infinity && greatest < Infinity);
}
