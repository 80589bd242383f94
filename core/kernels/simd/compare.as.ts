// AssemblyScript: `npm run generate` compiles it to compare.wasm. Each function reads `bytes` of values from address 0,
// and overwrites their start with one bit for each, set where the value is at or above the level.

/** The least Float32 that is not below a number, so that comparing with either gives the same answer. */
function roundedUp(level: f64): f32 {
  const nearest = f32(level);
  if (f64(nearest) >= level) return nearest;
  return reinterpret<f32>(reinterpret<i32>(nearest) + (nearest >= 0 ? 1 : -1));
}

export function singles(bytes: i32, level: f64): void {
  const levels = f32x4.splat(roundedUp(level));
  for (let at = 0; at < bytes; at += 32) {
    const low = f32x4.ge(v128.load(at), levels);
    const high = f32x4.ge(v128.load(at, 16), levels);
    store<u8>(at >> 5, i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)));
  }
}

export function doubles(bytes: i32, level: f64): void {
  const levels = f64x2.splat(level);
  for (let at = 0; at < bytes; at += 64) {
    const bits =
      i64x2.bitmask(f64x2.ge(v128.load(at), levels)) |
      (i64x2.bitmask(f64x2.ge(v128.load(at, 16), levels)) << 2) |
      (i64x2.bitmask(f64x2.ge(v128.load(at, 32), levels)) << 4) |
      (i64x2.bitmask(f64x2.ge(v128.load(at, 48), levels)) << 6);
    store<u8>(at >> 6, bits);
  }
}
