// For twins: two floats of either precision, as a vector of doubles. `offset` is a constant count of elements.

/** @inline */
export function loadPair<V>(values: V, offset: i32): v128 {
  const from = values.addressOf(offset);
  return values.BYTES_PER_ELEMENT === 8 ? v128.load(from) : f64x2.promote_low_f32x4(v128.load64_zero(from));
}

/** @inline */
export function storePair<V>(values: V, offset: i32, pair: v128): void {
  if (values.BYTES_PER_ELEMENT === 8) v128.store(values.addressOf(offset), pair);
  else v128.store64_lane(values.addressOf(offset), f32x4.demote_f64x2_zero(pair), 0);
}
