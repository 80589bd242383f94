// AssemblyScript: `npm run generate` compiles it to compare.wasm. Each function reads `bytes` of values from address 0,
// and overwrites their start with one bit for each, set where the value is at or above the level.
import { eightDoubles, roundedUp } from "./lanes";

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
  for (let at = 0; at < bytes; at += 64) store<u8>(at >> 6, eightDoubles(at, levels));
}
