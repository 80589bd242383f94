import type { i32 } from "../../chunks/numbers.ts";

/** The first place after `start` that has another byte than it, or else `end`. byte-runs.as.ts does the same by SIMD. */
export function endOfRun(bytes: Readonly<Uint8Array>, start: i32, end: i32): i32 {
  let at = start + 1;
  while (at < end && bytes[at] === bytes[start]) at++;
  return at;
}
