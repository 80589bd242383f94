// The operations that pick or compare.
import type { i32 } from "../chunks/numbers.ts";

export function least(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Math.min(a[at], b[at]);
}

export function greatest(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Math.max(a[at], b[at]);
}

export function less(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Number(a[at] < b[at]);
}

export function atMost(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Number(a[at] <= b[at]);
}

export function equal(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Number(a[at] === b[at]);
}

/** Zero and `NaN` are false. */
export function choose(
  length: i32,
  out: Float64Array,
  condition: Float64Array,
  a: Float64Array,
  b: Float64Array,
): void {
  for (let at = 0; at < length; at++) out[at] = Math.abs(condition[at]) > 0 ? a[at] : b[at];
}

export function absolute(length: i32, out: Float64Array, a: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Math.abs(a[at]);
}

export function roundDown(length: i32, out: Float64Array, a: Float64Array): void {
  for (let at = 0; at < length; at++) out[at] = Math.floor(a[at]);
}
