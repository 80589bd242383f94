import { quote, refuse } from "../diagnostics/problem.ts";
import { type DataArray, type Floats, isFloat, type TypedArray, type Values, valuesFrom } from "./array.ts";
import { classOf, type Memory } from "./memory.ts";

type Writable = { [index: number]: unknown };

function isInterleaved({ buffers, stride, components }: DataArray): boolean {
  return buffers.length === 1 && stride === components;
}

function gather<T extends Writable>(array: DataArray, target: T, toNumber: boolean): T {
  const { buffers, components, stride } = array;
  const length = array.tuples * components;
  for (let component = 0; component < components; component++) {
    const source = buffers[buffers.length > 1 ? component : 0];
    let from = buffers.length > 1 ? 0 : component;
    for (let to = component; to < length; to += components, from += stride) {
      (target as Writable)[to] = toNumber ? Number(source[from]) : source[from];
    }
  }
  return target;
}

/** An array's values tuple after tuple, in their own type. They are copied only if they lie otherwise. */
export function interleaved(array: DataArray, memory: Memory): Values {
  const [first] = array.buffers;
  const length = array.tuples * array.components;
  if (isInterleaved(array)) return first.length === length ? first : valuesFrom(first, 0, length);
  const target = ArrayBuffer.isView(first) ? memory.empty(classOf(first), length) : new Array<string>(length);
  return gather<TypedArray | string[]>(array, target, false);
}

/**
 * An array's values tuple after tuple, as floats. Integers are converted, so that a kernel only ever meets two
 * types of array and the JIT keeps it fast. The result may be the simulation's own memory: never write to it.
 */
export function floats(array: DataArray, memory: Memory): Floats {
  if (isFloat(array)) return interleaved(array, memory) as Floats;
  if (array.type === "String") {
    refuse(`${quote(array.name)} holds text, and this needs numbers`, "Choose an array of numbers");
  }
  const fitsSingles = (array.buffers[0] as TypedArray).BYTES_PER_ELEMENT <= 2;
  const Type = fitsSingles ? Float32Array : Float64Array;
  const target = memory.empty<Floats>(Type, array.tuples * array.components);
  if (!isInterleaved(array) || array.type.endsWith("64")) return gather(array, target, true);
  target.set(interleaved(array, memory) as Floats);
  return target;
}

/** One number for each tuple: a scalar's own value, or a vector's length. */
export function magnitudes(array: DataArray, memory: Memory): Floats {
  const values = floats(array, memory);
  const { components, tuples } = array;
  if (components === 1) return values;
  const lengths = memory.empty(Float64Array, tuples);
  for (let tuple = 0, at = 0; tuple < tuples; tuple++) {
    let squares = 0;
    for (const end = at + components; at < end; at++) squares += values[at] * values[at];
    lengths[tuple] = Math.sqrt(squares);
  }
  return lengths;
}
