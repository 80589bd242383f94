// The memory of what nodes derive from a static geometry. It outlasts steps, so the pool cannot lend it.
import type { TypedArray } from "../data/array.ts";
import { type Engine, heap, type Memory, type TypedArrayClass } from "../data/memory.ts";
import type { Keeper } from "../pipeline/geometry-cache.ts";
import { runningMachine, startMachine } from "./process.ts";

/** A smaller array is copied in for each job, which costs less than a block of its own. */
const SMALLEST_SHARED = 16_384;
/**
 * Nobody tells when an edit in Live drops a node, so its blocks stay as long as the geometry. Beyond this many nodes
 * for one geometry, the others get plain arrays, which the garbage collector frees.
 */
export const MOST_NODES = 64;

/** What one node has derived from one geometry, by key. */
type Things = Map<string, unknown>;

export class KeptMemory implements Keeper {
  readonly #engine: Engine;
  readonly #geometries = new Map<object, Map<Things, Set<ArrayBufferLike>>>();
  readonly #given = new WeakSet<ArrayBufferLike>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  memoryFor(geometry: object, things: Things): Memory {
    const nodes = this.#geometries.get(geometry) ?? new Map<Things, Set<ArrayBufferLike>>();
    this.#geometries.set(geometry, nodes);
    if (!nodes.has(things) && nodes.size >= MOST_NODES) return { ...heap, engine: this.#engine };
    const blocks = nodes.get(things) ?? new Set();
    nodes.set(things, blocks);
    const take =
      (zeroed: boolean) =>
      <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean): T => {
        const bytes = length * Type.BYTES_PER_ELEMENT;
        const block = shared && bytes >= SMALLEST_SHARED ? startMachine()?.arena.allocate(bytes) : undefined;
        if (!block) return heap.zeros(Type, length);
        blocks.add(block.buffer);
        this.#given.add(block.buffer);
        if (zeroed) new Float64Array(block.buffer, block.offset, Math.ceil(bytes / 8)).fill(0);
        return new Type(block.buffer as ArrayBuffer, block.offset, length) as T;
      };
    return {
      empty: take(false),
      zeros: take(true),
      release({ buffer }) {
        if (blocks.delete(buffer)) runningMachine()?.arena.free(buffer);
      },
      engine: this.#engine,
    };
  }

  forget(geometry?: object): void {
    for (const each of geometry ? [geometry] : [...this.#geometries.keys()]) {
      for (const [things, blocks] of this.#geometries.get(each) ?? []) {
        // A dataset from before may still lead here, and must not find arrays whose memory is gone.
        things.clear();
        for (const buffer of blocks) runningMachine()?.arena.free(buffer);
        blocks.clear();
      }
      this.#geometries.delete(each);
    }
  }

  holds({ buffer }: ArrayBufferView): boolean {
    return this.#given.has(buffer);
  }
}
