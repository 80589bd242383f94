// The kinds of number in a `.kernel.ts` file. To TypeScript they are all alike; to WebAssembly they are not.

/** A whole number of 32 bits. A kernel must keep it from overflowing, or use `Math.imul` and `| 0`. */
export type i32 = number;
export type f64 = number;
