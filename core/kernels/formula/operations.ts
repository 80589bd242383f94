// The operations that a formula comes down to. Each works on one block of numbers, which stays in the cache.
// The common ones repeat their loop on purpose: a shared loop would call a different function on each use, and the
// engine could not inline it. Those that WebAssembly computes to the same bit are in the .kernel.ts files.
export { add, divide, multiply, squareRoot, subtract } from "./arithmetic.kernel.ts";
export { absolute, atMost, choose, equal, greatest, least, less, roundDown } from "./choices.kernel.ts";
export { cosine, sine } from "./sine.ts";

export type Block = Float64Array;

/**
 * Fills `length` numbers of `out`, which may be one of its operands. That is a multiple of 4, so that the cheapest
 * operations can take four numbers for each turn of their loop.
 */
export type Operation = (length: number, out: Block, a: Block, b: Block, c: Block) => void;

/** An operation from a function of single numbers. It costs a call for each. */
export function elementwise(compute: (a: number, b: number, c: number) => number | boolean): Operation {
  return (length, out, a, b = a, c = a) => {
    for (let at = 0; at < length; at++) out[at] = Number(compute(a[at], b[at], c[at]));
  };
}

export function power(length: number, out: Block, a: Block, b: Block): void {
  // JavaScript makes 1 to an infinite power NaN, where C makes it 1.
  for (let at = 0; at < length; at++) out[at] = a[at] === 1 ? 1 : a[at] ** b[at];
}

export function exponential(length: number, out: Block, a: Block): void {
  for (let at = 0; at < length; at++) out[at] = Math.exp(a[at]);
}

export function logarithm(length: number, out: Block, a: Block): void {
  for (let at = 0; at < length; at++) out[at] = Math.log(a[at]);
}
