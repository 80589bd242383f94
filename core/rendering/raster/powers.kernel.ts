// `Math.log`, `Math.exp` and `**` may differ between JavaScript and WebAssembly. These do not.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";

const STRIDE = 1 << 30;

/** The natural logarithm, good to 1e-15. It is minus infinity for all that is not above 0, but for `NaN`. */
export function logarithm(value: f64): f64 {
  if (value <= 0) return -Infinity;
  if (!Number.isFinite(value)) return value;
  let rest = value;
  let exponent = 0;
  for (; rest < 1; exponent -= 30) rest *= STRIDE;
  for (; rest >= STRIDE; exponent += 30) rest = rest / STRIDE;
  const bits: i32 = 31 - Math.clz32((rest * Math.SQRT2) | 0);
  const lifted: i32 = 1 << bits;
  // The series of 2 artanh, for a number between the root of a half and that of two.
  const ratio = (rest - lifted) / (rest + lifted);
  const square = ratio * ratio;
  const tail = 1 / 11 + square * (1 / 13 + square * (1 / 15 + square * (1 / 17 + square * (1 / 19))));
  const series =
    1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square * (1 / 9 + square * tail))));
  return (exponent + bits) * Math.LN2 + 2 * ratio * series;
}

/** @inline */
function thinDecay(depth: f64): f64 {
  const even = 12 + depth * depth;
  return (even - 6 * depth) / (even + 6 * depth);
}

function thickDecay(depth: f64): f64 {
  if (depth > 32) return 0;
  let left = thinDecay(depth / 128);
  for (let doubling = 0; doubling < 7; doubling++) left *= left;
  return left;
}

/**
 * `exp(-depth)` for a depth from 0 on, good to 1e-5: a Padé form, squared as often as the depth was halved.
 * @inline
 */
export function decay(depth: f64): f64 {
  return depth > 0.35 ? thickDecay(depth) : thinDecay(depth);
}

/** `share ** exponent` for a share from 0 to 1. */
export function power(share: f64, exponent: f64): f64 {
  if (exponent > 0) return decay(-exponent * logarithm(share));
  return 1;
}
