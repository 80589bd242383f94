// AssemblyScript that compare.as.ts and words.as.ts share.

/** The least Float32 that is not below a number, so that comparing with either gives the same answer. */
export function roundedUp(level: f64): f32 {
  const nearest = f32(level);
  if (f64(nearest) >= level) return nearest;
  return reinterpret<f32>(reinterpret<i32>(nearest) + (nearest >= 0 ? 1 : -1));
}

// One bit for each of eight doubles, set where it is at or above the level.
/** @inline */
export function eightDoubles(at: usize, levels: v128): i32 {
  return (
    i64x2.bitmask(f64x2.ge(v128.load(at), levels)) |
    (i64x2.bitmask(f64x2.ge(v128.load(at, 16), levels)) << 2) |
    (i64x2.bitmask(f64x2.ge(v128.load(at, 32), levels)) << 4) |
    (i64x2.bitmask(f64x2.ge(v128.load(at, 48), levels)) << 6)
  );
}
