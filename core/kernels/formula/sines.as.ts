// The twin of sines.kernel.ts, in AssemblyScript. It leaves nonsense for an angle that is too large.
import { CONSTANTS_AT, QUARTER_TURN, STEPS } from "./sine-table.kernel";

export function tabledSines(
  length: i32,
  target: Float64Span,
  angles: Float64Span,
  phase: i32,
  table: Float64Span,
): bool {
  const perRadian = f64x2.splat(table[CONSTANTS_AT]);
  const high = f64x2.splat(table[CONSTANTS_AT + 1]);
  const middle = f64x2.splat(table[CONSTANTS_AT + 2]);
  const low = f64x2.splat(table[CONSTANTS_AT + 3]);
  const fifth = f64x2.splat(table[CONSTANTS_AT + 4]);
  const third = f64x2.splat(table[CONSTANTS_AT + 5]);
  const fourth = f64x2.splat(table[CONSTANTS_AT + 6]);
  const half = f64x2.splat(table[CONSTANTS_AT + 7]);
  const rounder = f64x2.splat(table[CONSTANTS_AT + 9]);
  let greatest = f64x2.splat(0);
  for (let at = 0; at < length; at += 2) {
    const angle = v128.load(angles.addressOf(at));
    // The low bits of this sum are the count of steps.
    const raised = f64x2.add(f64x2.mul(angle, perRadian), rounder);
    const steps = f64x2.sub(raised, rounder);
    const rough = f64x2.sub(f64x2.sub(angle, f64x2.mul(steps, high)), f64x2.mul(steps, middle));
    const r = f64x2.sub(rough, f64x2.mul(steps, low));
    const square = f64x2.mul(r, r);
    const first = table.addressOf((i32x4.extract_lane(raised, 0) + phase) & (STEPS - 1));
    const second = table.addressOf((i32x4.extract_lane(raised, 2) + phase) & (STEPS - 1));
    const sine = v128.load64_lane(second, v128.load64_zero(first), 1);
    const cosine = v128.load64_lane(second, v128.load64_zero(first, 8 * QUARTER_TURN), 1, 8 * QUARTER_TURN);
    const odd = f64x2.sub(f64x2.mul(square, fifth), third);
    const even = f64x2.sub(f64x2.mul(square, fourth), half);
    const sineOfRest = f64x2.add(r, f64x2.mul(f64x2.mul(r, square), odd));
    const change = f64x2.add(f64x2.mul(sine, f64x2.mul(square, even)), f64x2.mul(cosine, sineOfRest));
    greatest = f64x2.pmax(greatest, f64x2.abs(angle));
    v128.store(target.addressOf(at), f64x2.add(sine, change));
  }
  return max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)) < table[CONSTANTS_AT + 8];
}
