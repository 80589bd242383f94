// The operations that SIMD speeds up, which arithmetic.as.ts does. Each takes a `length` that is a multiple of 4.
import type { i32 } from "../chunks/numbers.ts";

export function add(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at += 4) {
    out[at] = a[at] + b[at];
    out[at + 1] = a[at + 1] + b[at + 1];
    out[at + 2] = a[at + 2] + b[at + 2];
    out[at + 3] = a[at + 3] + b[at + 3];
  }
}

export function subtract(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at += 4) {
    out[at] = a[at] - b[at];
    out[at + 1] = a[at + 1] - b[at + 1];
    out[at + 2] = a[at + 2] - b[at + 2];
    out[at + 3] = a[at + 3] - b[at + 3];
  }
}

export function multiply(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at += 4) {
    out[at] = a[at] * b[at];
    out[at + 1] = a[at + 1] * b[at + 1];
    out[at + 2] = a[at + 2] * b[at + 2];
    out[at + 3] = a[at + 3] * b[at + 3];
  }
}

export function divide(length: i32, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let at = 0; at < length; at += 4) {
    out[at] = a[at] / b[at];
    out[at + 1] = a[at + 1] / b[at + 1];
    out[at + 2] = a[at + 2] / b[at + 2];
    out[at + 3] = a[at + 3] / b[at + 3];
  }
}

export function squareRoot(length: i32, out: Float64Array, a: Float64Array): void {
  for (let at = 0; at < length; at += 4) {
    out[at] = Math.sqrt(a[at]);
    out[at + 1] = Math.sqrt(a[at + 1]);
    out[at + 2] = Math.sqrt(a[at + 2]);
    out[at + 3] = Math.sqrt(a[at + 3]);
  }
}
