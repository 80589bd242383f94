// The twin of lane-extremes.kernel.ts, in AssemblyScript. Of doubles it widens only the first six lanes.

/** @inline */
function lower(isSingle: bool, least: v128, values: v128): v128 {
  return isSingle ? f32x4.pmin(least, values) : f64x2.pmin(least, values);
}

/** @inline */
function higher(isSingle: bool, greatest: v128, values: v128): v128 {
  return isSingle ? f32x4.pmax(greatest, values) : f64x2.pmax(greatest, values);
}

export function widenLanes<V>(values: V, start: i32, end: i32, found: V, to: i32): void {
  const isSingle = values.BYTES_PER_ELEMENT === 4;
  const lows = found.addressOf(to);
  const highs = found.addressOf(to + 12);
  let low0 = v128.load(lows);
  let low1 = v128.load(lows, 16);
  let low2 = v128.load(lows, 32);
  let high0 = v128.load(highs);
  let high1 = v128.load(highs, 16);
  let high2 = v128.load(highs, 32);
  for (let at = values.addressOf(start), stop = values.addressOf(end); at < stop; at += 48) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const third = v128.load(at, 32);
    low0 = lower(isSingle, low0, first);
    low1 = lower(isSingle, low1, second);
    low2 = lower(isSingle, low2, third);
    high0 = higher(isSingle, high0, first);
    high1 = higher(isSingle, high1, second);
    high2 = higher(isSingle, high2, third);
  }
  v128.store(lows, low0);
  v128.store(lows, low1, 16);
  v128.store(lows, low2, 32);
  v128.store(highs, high0);
  v128.store(highs, high1, 16);
  v128.store(highs, high2, 32);
}
