// Stores a formula's results in an array of the type that was asked for.
import { type Floats, NUMERIC_TYPES, type NumericType, type TypedArray } from "../../data/array.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";
import { BLOCK_LENGTH } from "../../kernels/blocks.ts";
import type { Evaluation } from "../../kernels/formula/formula.ts";

function scatter(
  target: Floats,
  first: number,
  stride: number,
  block: Float64Array,
  count: number,
  replacement?: number,
): void {
  const [replaces, substitute] = [replacement !== undefined, replacement ?? 0];
  for (let at = 0, to = first; at < count; at++, to += stride) {
    const value = block[at];
    target[to] = value * 0 === 0 || !replaces ? value : substitute;
  }
}

/** Cuts off fractions, and stops at the ends of the type's range where a plain store would wrap around. */
function storeIntegers(target: TypedArray, first: number, values: Float64Array, type: NumericType): void {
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
  { tuples, components, each }: Evaluation,
  type: NumericType,
  replacement: number | undefined,
  memory: Memory,
): TypedArray {
  const results = memory.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, tuples * components);
  const staging = type.includes("Int") ? memory.empty(Float64Array, BLOCK_LENGTH * components) : undefined;
  each((blocks, start, count) => {
    const [target, first] = staging ? [staging, 0] : [results as Floats, start * components];
    for (let component = 0; component < components; component++) {
      scatter(target, first + component, components, blocks[component], count, replacement);
    }
    if (staging) storeIntegers(results, start * components, staging.subarray(0, count * components), type);
  });
  return results;
}
