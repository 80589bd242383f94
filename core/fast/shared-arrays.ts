// The allocator for a simulation's own arrays.
import type { TypedArray } from "../data/array.ts";
import type { TypedArrayClass } from "../data/memory.ts";
import { quote, refuse } from "../diagnostics/problem.ts";
import { runningMachine, startMachine } from "./process.ts";

const given = new WeakSet<ArrayBufferLike>();

/**
 * An array of zeros that all threads read in place. It is a part of a larger buffer, so mind its `byteOffset`.
 * Where there is no shared memory, or it is full, this gives a plain array, which works as well but slower.
 */
export function sharedArray<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T {
  if (!Number.isSafeInteger(length) || length < 0)
    refuse(
      `An array cannot have the length ${quote(length)}`,
      "Give a whole number, as in sharedArray(Float64Array, 1000)",
    );
  const bytes = length * Type.BYTES_PER_ELEMENT;
  const block = startMachine()?.arena.allocate(bytes);
  if (!block) return new Type(length) as T;
  given.add(block.buffer);
  new Float64Array(block.buffer, block.offset, Math.ceil(bytes / 8)).fill(0);
  return new Type(block.buffer as ArrayBuffer, block.offset, length) as T;
}

/** Hands back what `sharedArray` gave. Neither it nor any view of it may be used afterwards. */
export function releaseSharedArray({ buffer }: TypedArray): void {
  if (given.delete(buffer)) runningMachine()?.arena.free(buffer);
}
