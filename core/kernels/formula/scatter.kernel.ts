import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";
import { storeRun } from "./contiguous.kernel.ts";

/** Writes `count` results to every `stride`th number of `target`. `replacement` may stand in for those not finite. */
export function scatter<R extends Floats>(
  block: Readonly<Float64Array>,
  count: i32,
  target: R,
  first: i32,
  stride: i32,
  replaces: boolean,
  replacement: f64,
): void {
  if (stride === 1 && (storeRun(block, count, target, first) || !replaces)) return;
  for (let at = 0, to = first; at < count; at++, to += stride) {
    const value = block[at];
    target[to] = value;
    if (value * 0 === 0) continue;
    if (replaces) target[to] = replacement;
  }
}
