// The pool of a runtime with the feature Fast, which also lends blocks of the arena.
import { mapArrays } from "../data/map-arrays.ts";
import type { Engine } from "../data/memory.ts";
import { type Block, bytesOfClass, FreeBlocks } from "../pipeline/free-blocks.ts";
import { IDLE_STEPS, Pool } from "../pipeline/pool.ts";
import { KeptMemory } from "./kept-memory.ts";
import { runningMachine, startMachine } from "./process.ts";

export class SharedPool extends Pool {
  readonly #shared = new FreeBlocks();
  declare keeper: KeptMemory;

  constructor(engine: Engine) {
    super();
    this.memory = { ...this.memory, engine };
    this.keeper = new KeptMemory(engine);
  }

  /** A plain one, if the arena is full or the process cannot have it. */
  protected override blockOf(size: number, shared?: boolean): Block {
    return (shared ? (this.#shared.take(size) ?? this.#allocate(size)) : undefined) ?? super.blockOf(size);
  }

  #allocate(size: number): Block | undefined {
    const place = startMachine()?.arena.allocate(bytesOfClass(size));
    // It counts as used, since it may hold what lay there before.
    return place && { ...place, size, home: this.#shared, freed: 0 };
  }

  /** What is shared is copied, since a simulation that never yields would keep the collector from handing it back. */
  override surrender<T>(result: T): T {
    return mapArrays(super.surrender(result), (array) => {
      const isOurs = this.blocks.get(array.buffer)?.home === this.#shared || this.keeper.holds(array);
      return isOurs ? array.slice() : array;
    });
  }

  override trim(idleSteps = IDLE_STEPS): void {
    super.trim(idleSteps);
    this.#shared.trim(idleSteps, ({ buffer }) => runningMachine()?.arena.free(buffer));
  }
}
