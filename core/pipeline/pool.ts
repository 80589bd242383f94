import type { TypedArray } from "../data/array.ts";
import type { Memory, TypedArrayClass } from "../data/memory.ts";
import { type Block, bytesOfClass, FreeBlocks, sizeClass } from "./free-blocks.ts";
import type { Keeper } from "./geometry-cache.ts";

/** Below this many bytes, the engine's own allocator is as quick as ours. */
const SMALLEST_POOLED = 16_384;
/** A block that this many executed steps did not need goes back to the system. */
export const IDLE_STEPS = 3;

export function buffersIn(value: unknown, found = new Set<ArrayBufferLike>()): Set<ArrayBufferLike> {
  if (ArrayBuffer.isView(value)) return found.add(value.buffer);
  if (typeof value !== "object" || value === null) return found;
  const isTextArray = Array.isArray(value) && typeof value[0] === "string";
  if (isTextArray) return found;
  for (const member of Object.values(value)) buffersIn(member, found);
  return found;
}

/**
 * Recycles blocks from node to node and from step to step: the page faults of fresh memory cost as much as most
 * kernels. A block is lent to the running algorithm, then held by each result that refers to it, then free.
 * This one lends plain buffers. That of the feature Fast also lends shared memory.
 */
export class Pool {
  protected readonly blocks = new WeakMap<ArrayBufferLike, Block>();
  readonly #plain = new FreeBlocks();
  readonly #lent: (Block | undefined)[] = [];
  readonly #holders = new Map<Block, number>();

  /**
   * Its methods as plain functions, to be spread into a context. They are made once: a compiled kernel is thrown away
   * when a function that it called is replaced or collected.
   */
  memory: Memory = {
    empty: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
      this.empty(Type, length, shared),
    zeros: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
      this.zeros(Type, length, shared),
    release: (array) => this.release(array),
  };

  /** Only a pool with shared memory needs one. */
  declare keeper?: Keeper;

  protected blockOf(size: number, _shared?: boolean): Block {
    const home = this.#plain;
    return home.take(size) ?? { buffer: new ArrayBuffer(bytesOfClass(size)), offset: 0, size, home };
  }

  #take<T extends TypedArray>(
    Type: TypedArrayClass<T>,
    length: number,
    zeroed: boolean,
    shared?: boolean,
  ): T {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (!(bytes >= SMALLEST_POOLED)) return new Type(length) as T;
    const block = this.blockOf(sizeClass(bytes), shared);
    const { buffer, offset, freed } = block;
    this.blocks.set(buffer, block);
    if (zeroed && freed !== undefined) new Float64Array(buffer, offset, Math.ceil(bytes / 8)).fill(0);
    this.#lent.push(block);
    return new Type(buffer as ArrayBuffer, offset, length) as T;
  }

  /** Whether an array's memory is the pool's, which will lend it again. */
  owns({ buffer }: TypedArray): boolean {
    return this.blocks.has(buffer);
  }

  #blocksIn(value: unknown): Block[] {
    return [...buffersIn(value)].flatMap((buffer) => this.blocks.get(buffer) ?? []);
  }

  empty<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T {
    return this.#take(Type, length, false, shared);
  }

  zeros<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T {
    return this.#take(Type, length, true, shared);
  }

  release({ buffer }: TypedArray): void {
    const block = this.blocks.get(buffer);
    const at = block ? this.#lent.lastIndexOf(block) : -1;
    if (!block || at < 0) return;
    this.#lent[at] = undefined;
    block.home.put(block);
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

  #takeBack(borrowed: readonly (Block | undefined)[], kept: ReadonlySet<ArrayBufferLike>): void {
    for (const block of borrowed) {
      if (!block) continue;
      if (kept.has(block.buffer)) this.#lent.push(block);
      else block.home.put(block);
    }
  }

  /** Keeps the blocks of the result that a scope just returned, until it is dropped. */
  hold(result: unknown): void {
    for (const block of this.#lent.splice(0)) if (block) this.#holders.set(block, 0);
    this.#count(result, 1);
  }

  drop(result: unknown): void {
    this.#count(result, -1);
  }

  /** A held result in a form that something outside may keep. Its plain buffers are left to the garbage collector. */
  surrender<T>(result: T): T {
    for (const block of this.#blocksIn(result)) if (block.home === this.#plain) this.#holders.delete(block);
    return result;
  }

  #count(result: unknown, change: number): void {
    if (this.#holders.size === 0) return;
    for (const block of this.#blocksIn(result)) {
      const before = this.#holders.get(block);
      if (before === undefined) continue;
      if (before + change > 0) {
        this.#holders.set(block, before + change);
      } else {
        this.#holders.delete(block);
        block.home.put(block);
      }
    }
  }

  /** Ends an executed step. By default, only what recent steps did not use is let go. */
  trim(idleSteps = IDLE_STEPS): void {
    this.#plain.trim(idleSteps);
  }
}
