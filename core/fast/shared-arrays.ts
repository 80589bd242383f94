// The allocator for a simulation's own arrays.
import type { TypedArray } from "../data/array.ts";
import type { TypedArrayClass } from "../data/memory.ts";
import { quote, refuse } from "../diagnostics/problem.ts";
import type { Place } from "../pipeline/free-blocks.ts";
import { runningMachine, startMachine } from "./process.ts";

const given = new WeakSet<ArrayBufferLike>();

function zerosIn<T extends TypedArray>(
  { buffer, offset }: Place,
  Type: TypedArrayClass<T>,
  length: number,
): T {
  new Float64Array(buffer, offset, Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8)).fill(0);
  return new Type(buffer as ArrayBuffer, offset, length) as T;
}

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
  return zerosIn(block, Type, length);
}

/** A smaller array is copied in for each job. What lasts must leave the upper half of the arena to the work of a step. */
const SMALLEST_LASTING = 16_384;
const LASTING_END = 2 ** 31;

/** An array of zeros for what a node remembers. The garbage collector hands it back. */
export function lastingArray<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes < SMALLEST_LASTING || bytes > LASTING_END) return new Type(length) as T;
  const arena = startMachine()?.arena;
  const block = arena?.allocate(bytes);
  if (block && block.offset + bytes <= LASTING_END) return zerosIn(block, Type, length);
  if (block) arena?.free(block.buffer);
  return new Type(length) as T;
}

/** Hands back what `sharedArray` gave. Neither it nor any view of it may be used afterwards. */
export function releaseSharedArray({ buffer }: TypedArray): void {
  if (given.delete(buffer)) runningMachine()?.arena.free(buffer);
}
