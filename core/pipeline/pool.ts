import type { TypedArray } from "../data/array.ts";
import type { Memory, TypedArrayClass } from "../data/memory.ts";

/** Below this many bytes, the engine's own allocator is as quick as ours. */
const SMALLEST_POOLED = 16_384;
/** Sizes are rounded up to a quarter of an octave, so that a result that grows a little still fits. */
const SIZES_PER_OCTAVE = 4;
/** A buffer that this many executed steps did not need goes back to the system. */
const IDLE_STEPS = 3;

function sizeClass(bytes: number): number {
  return Math.ceil(Math.log2(bytes) * SIZES_PER_OCTAVE);
}

function buffersIn(value: unknown, found = new Set<ArrayBufferLike>()): Set<ArrayBufferLike> {
  if (ArrayBuffer.isView(value)) return found.add(value.buffer);
  if (typeof value !== "object" || value === null) return found;
  const isTextArray = Array.isArray(value) && typeof value[0] === "string";
  if (isTextArray) return found;
  for (const member of Object.values(value)) buffersIn(member, found);
  return found;
}

/**
 * Recycles buffers from node to node and from step to step: the page faults of a fresh buffer cost as much as most
 * kernels. A buffer is lent to the running algorithm, then held by each result that refers to it, then free.
 */
export class Pool implements Memory {
  readonly #free = new Map<number, { buffer: ArrayBuffer; step: number }[]>();
  readonly #classes = new WeakMap<ArrayBufferLike, number>();
  readonly #lent: (ArrayBufferLike | undefined)[] = [];
  readonly #holders = new Map<ArrayBufferLike, number>();
  #step = 0;

  /**
   * Its methods as plain functions, to be spread into a context. They are made once: a compiled kernel is thrown away
   * when a function that it called is replaced or collected.
   */
  readonly memory: Memory = {
    empty: (Type, length) => this.empty(Type, length),
    zeros: (Type, length) => this.zeros(Type, length),
    release: (array) => this.release(array),
  };

  #take<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, zeroed: boolean): T {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (!(bytes >= SMALLEST_POOLED)) return new Type(length) as T;
    const least = sizeClass(bytes);
    let used: ArrayBuffer | undefined;
    for (let size = least; !used && size <= least + SIZES_PER_OCTAVE; size++)
      used = this.#free.get(size)?.pop()?.buffer;
    const buffer = used ?? new ArrayBuffer(Math.ceil(2 ** (least / SIZES_PER_OCTAVE)) + 8);
    if (!used) this.#classes.set(buffer, least);
    else if (zeroed) new Float64Array(buffer, 0, Math.ceil(bytes / 8)).fill(0);
    this.#lent.push(buffer);
    return new Type(buffer, 0, length) as T;
  }

  #recycle(buffer: ArrayBufferLike): void {
    const size = this.#classes.get(buffer) ?? 0;
    const free = this.#free.get(size) ?? [];
    this.#free.set(size, free);
    free.push({ buffer: buffer as ArrayBuffer, step: this.#step });
  }

  empty<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T {
    return this.#take(Type, length, false);
  }

  zeros<T extends TypedArray>(Type: TypedArrayClass<T>, length: number): T {
    return this.#take(Type, length, true);
  }

  release({ buffer }: TypedArray): void {
    const at = this.#classes.has(buffer) ? this.#lent.lastIndexOf(buffer) : -1;
    if (at < 0) return;
    this.#lent[at] = undefined;
    this.#recycle(buffer);
  }

  /** Runs `work`, and takes back all that it borrowed and did not return. */
  scope<T>(work: () => T): T {
    const mark = this.#lent.length;
    let result: T | undefined;
    try {
      result = work();
      return result;
    } finally {
      const borrowed = this.#lent.splice(mark);
      if (borrowed.length > 0) this.#takeBack(borrowed, buffersIn(result));
    }
  }

  #takeBack(borrowed: readonly (ArrayBufferLike | undefined)[], kept: ReadonlySet<ArrayBufferLike>): void {
    for (const buffer of borrowed) {
      if (!buffer) continue;
      if (kept.has(buffer)) this.#lent.push(buffer);
      else this.#recycle(buffer);
    }
  }

  /** Keeps the buffers of the result that a scope just returned, until it is dropped. */
  hold(result: unknown): void {
    for (const buffer of this.#lent.splice(0)) if (buffer) this.#holders.set(buffer, 0);
    this.#count(result, 1);
  }

  drop(result: unknown): void {
    this.#count(result, -1);
  }

  /** Leaves a held result's buffers to the garbage collector, because something outside may still read them. */
  surrender(result: unknown): void {
    for (const buffer of buffersIn(result)) this.#holders.delete(buffer);
  }

  #count(result: unknown, change: number): void {
    if (this.#holders.size === 0) return;
    for (const buffer of buffersIn(result)) {
      const before = this.#holders.get(buffer);
      if (before === undefined) continue;
      if (before + change > 0) {
        this.#holders.set(buffer, before + change);
      } else {
        this.#holders.delete(buffer);
        this.#recycle(buffer);
      }
    }
  }

  /** Ends an executed step. By default, only what recent steps did not use is let go. */
  trim(idleSteps = IDLE_STEPS): void {
    this.#step++;
    for (const [size, free] of this.#free) {
      this.#free.set(
        size,
        free.filter(({ step }) => this.#step - step <= idleSteps),
      );
    }
  }
}
