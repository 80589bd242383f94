// The operations that a formula comes down to. Each works on one block of numbers, which stays in the cache.
// The common ones repeat their loop on purpose: a shared loop would call a different function on each use, and the
// engine could not inline it.
import { QUARTER_TURN, sines } from "./sine.ts";

/** Its length is a multiple of 4, so that the cheapest operations can take four numbers for each turn of their loop. */
export type Block = Float64Array;

/** Fills `out`, which may be one of its operands. */
export type Operation = (out: Block, a: Block, b: Block, c: Block) => void;

/** An operation from a function of single numbers. It costs a call for each. */
export function elementwise(compute: (a: number, b: number, c: number) => number | boolean): Operation {
  return (out, a, b = a, c = a) => {
    for (let at = 0; at < out.length; at++) out[at] = Number(compute(a[at], b[at], c[at]));
  };
}

export function add(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at += 4) {
    out[at] = a[at] + b[at];
    out[at + 1] = a[at + 1] + b[at + 1];
    out[at + 2] = a[at + 2] + b[at + 2];
    out[at + 3] = a[at + 3] + b[at + 3];
  }
}

export function subtract(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at += 4) {
    out[at] = a[at] - b[at];
    out[at + 1] = a[at + 1] - b[at + 1];
    out[at + 2] = a[at + 2] - b[at + 2];
    out[at + 3] = a[at + 3] - b[at + 3];
  }
}

export function multiply(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at += 4) {
    out[at] = a[at] * b[at];
    out[at + 1] = a[at + 1] * b[at + 1];
    out[at + 2] = a[at + 2] * b[at + 2];
    out[at + 3] = a[at + 3] * b[at + 3];
  }
}

export function divide(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = a[at] / b[at];
}

export function power(out: Block, a: Block, b: Block): void {
  // JavaScript makes 1 to an infinite power NaN, where C makes it 1.
  for (let at = 0; at < out.length; at++) out[at] = a[at] === 1 ? 1 : a[at] ** b[at];
}

export function least(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.min(a[at], b[at]);
}

export function greatest(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.max(a[at], b[at]);
}

export function less(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = a[at] < b[at] ? 1 : 0;
}

export function atMost(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = a[at] <= b[at] ? 1 : 0;
}

export function equal(out: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = a[at] === b[at] ? 1 : 0;
}

/** Zero and `NaN` are false. */
export function choose(out: Block, condition: Block, a: Block, b: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = condition[at] ? a[at] : b[at];
}

export function absolute(out: Block, a: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.abs(a[at]);
}

export function floor(out: Block, a: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.floor(a[at]);
}

export function squareRoot(out: Block, a: Block): void {
  for (let at = 0; at < out.length; at += 4) {
    out[at] = Math.sqrt(a[at]);
    out[at + 1] = Math.sqrt(a[at + 1]);
    out[at + 2] = Math.sqrt(a[at + 2]);
    out[at + 3] = Math.sqrt(a[at + 3]);
  }
}

export function exponential(out: Block, a: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.exp(a[at]);
}

export function logarithm(out: Block, a: Block): void {
  for (let at = 0; at < out.length; at++) out[at] = Math.log(a[at]);
}

export function sine(out: Block, a: Block): void {
  sines(out, a, 0);
}

export function cosine(out: Block, a: Block): void {
  sines(out, a, QUARTER_TURN);
}
