import type { TypedArray } from "../data/array.ts";
import type { Memory, TypedArrayClass } from "../data/memory.ts";
import type { Accelerator, Block, Keeper, SharedStore } from "./store.ts";

/** Below this many bytes, the engine's own allocator is as quick as ours. */
const SMALLEST_POOLED = 16_384;
/** Sizes are rounded up to a quarter of an octave, so that a result that grows a little still fits. */
const SIZES_PER_OCTAVE = 4;
/** A block that this many executed steps did not need goes back to the system. */
const IDLE_STEPS = 3;

function sizeClass(bytes: number): number {
  return Math.ceil(Math.log2(bytes) * SIZES_PER_OCTAVE);
}

function bytesOfClass(size: number): number {
  return Math.ceil(2 ** (size / SIZES_PER_OCTAVE)) + 8;
}

function buffersIn(value: unknown, found = new Set<ArrayBufferLike>()): Set<ArrayBufferLike> {
  if (ArrayBuffer.isView(value)) return found.add(value.buffer);
  if (typeof value !== "object" || value === null) return found;
  const isTextArray = Array.isArray(value) && typeof value[0] === "string";
  if (isTextArray) return found;
  for (const member of Object.values(value)) buffersIn(member, found);
  return found;
}

interface Pooled extends Block {
  readonly size: number;
  /** Absent for a plain buffer, which the garbage collector frees. */
  readonly store?: SharedStore;
  /** The step in which it last became free. */
  freed: number;
}

/** Free blocks, by their size class. */
type FreeLists = Map<number, Pooled[]>;

/**
 * Recycles blocks from node to node and from step to step: the page faults of fresh memory cost as much as most
 * kernels. A block is lent to the running algorithm, then held by each result that refers to it, then free.
 */
export class Pool {
  readonly #store?: SharedStore;
  readonly #blocks = new WeakMap<ArrayBufferLike, Pooled>();
  readonly #freePlain: FreeLists = new Map();
  readonly #freeShared: FreeLists = new Map();
  readonly #lent: (Pooled | undefined)[] = [];
  readonly #holders = new Map<Pooled, number>();
  #step = 0;

  /**
   * Its methods as plain functions, to be spread into a context. They are made once: a compiled kernel is thrown away
   * when a function that it called is replaced or collected.
   */
  readonly memory: Memory;

  readonly keeper?: Keeper;

  constructor(accelerator?: Accelerator) {
    this.keeper = accelerator?.keeper;
    this.#store = accelerator?.store;
    this.memory = {
      empty: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
        this.empty(Type, length, shared),
      zeros: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
        this.zeros(Type, length, shared),
      release: (array) => this.release(array),
      engine: accelerator?.engine,
    };
  }

  #freeOf(store?: SharedStore): FreeLists {
    return store ? this.#freeShared : this.#freePlain;
  }

  /** A free block that is at most twice as large as needed. */
  #reuse(least: number, store?: SharedStore): Pooled | undefined {
    for (let size = least; size <= least + SIZES_PER_OCTAVE; size++) {
      const block = this.#freeOf(store).get(size)?.pop();
      if (block) return block;
    }
    return undefined;
  }

  #adopt({ buffer, offset }: Block, size: number, store?: SharedStore): Pooled {
    const block = { buffer, offset, size, store, freed: 0 };
    this.#blocks.set(buffer, block);
    return block;
  }

  /** Nothing, if there is no store or it is full. */
  #sharedBlock(size: number): Pooled | undefined {
    const store = this.#store;
    if (!store) return undefined;
    const used = this.#reuse(size, store);
    if (used) return used;
    const block = store.allocate(bytesOfClass(size));
    return block && this.#adopt(block, size, store);
  }

  #take<T extends TypedArray>(
    Type: TypedArrayClass<T>,
    length: number,
    zeroed: boolean,
    shared?: boolean,
  ): T {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (!(bytes >= SMALLEST_POOLED)) return new Type(length) as T;
    const size = sizeClass(bytes);
    const used = (shared ? this.#sharedBlock(size) : undefined) ?? this.#reuse(size);
    const block = used ?? this.#adopt({ buffer: new ArrayBuffer(bytesOfClass(size)), offset: 0 }, size);
    if (zeroed && used) new Float64Array(block.buffer, block.offset, Math.ceil(bytes / 8)).fill(0);
    this.#lent.push(block);
    return new Type(block.buffer as ArrayBuffer, block.offset, length) as T;
  }

  #recycle(block: Pooled): void {
    const lists = this.#freeOf(block.store);
    const free = lists.get(block.size) ?? [];
    lists.set(block.size, free);
    block.freed = this.#step;
    free.push(block);
  }

  #blocksIn(value: unknown): Pooled[] {
    return [...buffersIn(value)].flatMap((buffer) => this.#blocks.get(buffer) ?? []);
  }

  empty<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T {
    return this.#take(Type, length, false, shared);
  }

  zeros<T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T {
    return this.#take(Type, length, true, shared);
  }

  release({ buffer }: TypedArray): void {
    const block = this.#blocks.get(buffer);
    const at = block ? this.#lent.lastIndexOf(block) : -1;
    if (!block || at < 0) return;
    this.#lent[at] = undefined;
    this.#recycle(block);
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

  #takeBack(borrowed: readonly (Pooled | undefined)[], kept: ReadonlySet<ArrayBufferLike>): void {
    for (const block of borrowed) {
      if (!block) continue;
      if (kept.has(block.buffer)) this.#lent.push(block);
      else this.#recycle(block);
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

  /**
   * A held result in a form that something outside may keep. Its plain buffers are left to the garbage collector.
   * What is shared is copied, since a simulation that never yields would keep the collector from handing it back.
   */
  surrender<T>(result: T): T {
    for (const block of this.#blocksIn(result)) if (!block.store) this.#holders.delete(block);
    return this.#store?.copyOut(result, ({ buffer }) => !!this.#blocks.get(buffer)?.store) ?? result;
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
        this.#recycle(block);
      }
    }
  }

  /** Ends an executed step. By default, only what recent steps did not use is let go. */
  trim(idleSteps = IDLE_STEPS): void {
    this.#step++;
    const isIdle = ({ freed }: Pooled): boolean => this.#step - freed > idleSteps;
    for (const lists of [this.#freePlain, this.#freeShared]) {
      for (const [size, free] of lists) {
        for (const block of free.filter(isIdle)) block.store?.free(block);
        lists.set(
          size,
          free.filter((block) => !isIdle(block)),
        );
      }
    }
  }
}
