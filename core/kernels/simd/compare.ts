// Compares many values with one level, by WebAssembly SIMD where the process can have it.
import type { Floats } from "../../data/array.ts";
import { bytesOf } from "../../data/memory.ts";
import code from "./compare.wasm" with { type: "bytes" };
import { instantiate } from "./instantiate.ts";
import { markWords } from "./words.kernel.ts";

interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer };
  singles(bytes: number, level: number): void;
  doubles(bytes: number, level: number): void;
}

/** A module sees only its own memory, so values pass through it in stretches that stay in the processor's cache. */
const STRETCH = 8192;

let kernels: Kernels | undefined;
let hasTried = false;

/** Sets the bit of each value that is at or above `level`, in words that are zero. `NaN` counts as below. */
export function markAtLeast(values: Floats, level: number, words: Int32Array): Int32Array {
  let at = 0;
  if (values.length >= STRETCH && !hasTried) {
    hasTried = true;
    kernels = instantiate<Kernels>(code);
  }
  if (kernels) {
    const memory = new Uint8Array(kernels.memory.buffer);
    const compare = values.BYTES_PER_ELEMENT === 4 ? kernels.singles : kernels.doubles;
    const bits = new Int32Array(memory.buffer, 0, STRETCH / 32);
    for (; at + STRETCH <= values.length; at += STRETCH) {
      memory.set(bytesOf(values.subarray(at, at + STRETCH)));
      compare(STRETCH * values.BYTES_PER_ELEMENT, level);
      words.set(bits, at / 32);
    }
  }
  markWords(values, level, words, at, values.length);
  return words;
}
