import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** `markAtLeast` for the values from a multiple of 32 on. words.as.ts does the same by SIMD. */
export function markWords<V extends Floats>(
  values: Readonly<V>,
  level: f64,
  words: Int32Array,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at++) words[at >>> 5] |= Number(values[at] >= level) << (at & 31);
}
