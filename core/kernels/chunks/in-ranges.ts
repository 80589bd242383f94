// The parallel loop for kernels that treat each element alike. docs/internals/kernels.md has an example.
import type { Memory } from "../../data/memory.ts";

/**
 * The elements of one range. What they read fits in the processor's cache. As JavaScript, a function that takes one range
 * is also compiled once, in the first step, where one long loop is compiled anew for several steps.
 */
export const RANGE = 2048;

/** Runs a `@range` kernel, given as `{ name }`, on all of `count` elements. Ranges may run in any order and at once. */
export function inRanges<Arguments extends unknown[]>(
  named: Readonly<Record<string, NoInfer<(...list: [...Arguments, start: number, end: number]) => void>>>,
  count: number,
  { engine }: Memory,
  ...list: Arguments
): void {
  const [[name, kernel]] = Object.entries(named);
  if (engine?.run(name, [...list, count], Math.ceil(count / RANGE))) return;
  for (let start = 0; start < count; start += RANGE) kernel(...list, start, Math.min(start + RANGE, count));
}
