// Where the pool gets its memory.

import type { Engine, Memory } from "../data/memory.ts";
import type { Run } from "./context.ts";
import type { Feature } from "./feature.ts";

/**
 * A stretch of memory. No two blocks have the same buffer object, even where they lie in the same memory.
 * So any view leads to its block, and a block that nothing views any more is garbage.
 */
export interface Block {
  readonly buffer: ArrayBufferLike;
  readonly offset: number;
}

/** The memory that an engine works on. Unlike plain buffers, its blocks must be handed back. */
export interface SharedStore {
  /** Nothing, if it is full or the process cannot have it. A new block holds leftovers. */
  allocate(bytes: number): Block | undefined;
  free(block: Block): void;
  /** Plain data with a copy in the place of each array that `isPooled` picks. */
  copyOut<T>(data: T, isPooled: (array: ArrayBufferView) => boolean): T;
}

/** The memory of what nodes derive from static geometries. */
export interface Keeper {
  /** For what one node keeps in `things`. Its shared arrays last until they are released or the geometry is forgotten. */
  memoryFor(geometry: object, things: Map<string, unknown>): Memory;
  /** Hands back all that was kept for one geometry, or for all. Only between steps. */
  forget(geometry?: object): void;
}

export interface Accelerator {
  readonly keeper: Keeper;
  readonly engine: Engine;
  readonly store: SharedStore;
}

export interface FastFeature extends Feature {
  readonly feature: "Fast";
  /** @internal `threads` is the processor's option. */
  accelerator(threads: number | undefined, run: Pick<Run, "communicator" | "warn">): Accelerator;
}
