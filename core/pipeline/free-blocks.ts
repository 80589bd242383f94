// The blocks that the pool keeps for later, by their size.

/** Sizes are rounded up to a quarter of an octave, so that a result that grows a little still fits. */
const SIZES_PER_OCTAVE = 4;

/**
 * Where a block lies. No two have the same buffer object, even if they lie in the same memory.
 * So any view leads to its block, and a block that nothing views any more is garbage.
 */
export interface Place {
  readonly buffer: ArrayBufferLike;
  readonly offset: number;
}

export interface Block extends Place {
  readonly size: number;
  /** Where it goes when it is free. */
  readonly home: FreeBlocks;
  /** The step in which it last became free. Absent while it still holds the zeros of a new buffer. */
  freed?: number;
}

export function sizeClass(bytes: number): number {
  return Math.ceil(Math.log2(bytes) * SIZES_PER_OCTAVE);
}

export function bytesOfClass(size: number): number {
  return Math.ceil(2 ** (size / SIZES_PER_OCTAVE)) + 8;
}

export class FreeBlocks {
  #blocks = new Map<number, Block[]>();
  #step = 0;

  /** One that is at most twice as large as needed. */
  take(least: number): Block | undefined {
    for (let size = least; size <= least + SIZES_PER_OCTAVE; size++) {
      const block = this.#blocks.get(size)?.pop();
      if (block) return block;
    }
    return undefined;
  }

  put(block: Block, freed = this.#step): void {
    const alike = this.#blocks.get(block.size) ?? [];
    this.#blocks.set(block.size, alike);
    block.freed = freed;
    alike.push(block);
  }

  /** Ends a step, and lets go of the blocks that have been free for more steps than this. */
  trim(idleSteps: number, onIdle?: (block: Block) => void): void {
    const all = [...this.#blocks.values()].flat();
    this.#blocks = new Map();
    this.#step++;
    for (const block of all) {
      if (this.#step - (block.freed ?? 0) > idleSteps) onIdle?.(block);
      else this.put(block, block.freed);
    }
  }
}
