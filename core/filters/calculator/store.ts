// Stores a formula's results in an array of the type that was asked for.

import { type Floats, NUMERIC_TYPES, type NumericType, type TypedArray } from "../../data/array.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";
import { BLOCK_LENGTH } from "../../kernels/arrays/blocks.ts";
import type { Evaluation } from "../../kernels/formula/formula.ts";
import { scatter } from "../../kernels/formula/scatter.kernel.ts";
import { runCompiled } from "../../kernels/formula/steps.ts";

/** Cuts off fractions, and stops at the ends of the type's range where a plain store would wrap around. */
function storeIntegers(target: TypedArray, first: number, values: Floats, type: NumericType): void {
  const span = 2 ** (8 * target.BYTES_PER_ELEMENT);
  const least = type.startsWith("U") ? 0 : -span / 2;
  const greatest = Math.floor((least + span) * (1 - Number.EPSILON / 2));
  const wide = target.BYTES_PER_ELEMENT === 8;
  for (let at = 0; at < values.length; at++) {
    const value = Math.trunc(Math.min(greatest, Math.max(least, values[at]))) || 0;
    target[first + at] = wide ? BigInt(value) : value;
  }
}

/** The results, tuple after tuple. With a `replacement`, it takes the place of `NaN` and of infinities. */
export function store(
  { tuples, components, layout, each }: Evaluation,
  type: NumericType,
  replacement: number | undefined,
  memory: Memory,
): TypedArray {
  const results = memory.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, tuples * components, true);
  const staging = type.includes("Int") ? memory.empty(Float64Array, BLOCK_LENGTH * components) : undefined;
  if (!staging && runCompiled(layout, results as Floats, replacement, memory)) return results;
  each((blocks, start, count) => {
    const [first, end] = [start * components, (start + count) * components];
    const target = staging ? staging.subarray(0, end - first) : (results as Floats).subarray(first, end);
    for (const [component, block] of blocks.entries()) {
      scatter(block, count, target, component, components, replacement !== undefined, replacement ?? 0);
    }
    if (staging) storeIntegers(results, first, target, type);
  });
  return results;
}
