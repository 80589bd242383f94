import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { TypedArray } from "../../core/data/array.ts";
import type { DataObject } from "../../core/data/dataset.ts";
import { mapArrays } from "../../core/data/map-arrays.ts";
import { classOf } from "../../core/data/memory.ts";

import { type Communicator, singleProcess } from "../../core/parallel/communicator.ts";
import { dealerAmong } from "./dealer.ts";
import type { RuntimeModule } from "./runtime.ts";
import type { Frame } from "./series.ts";

/** Below this, collecting garbage would take longer than the memory is worth. */
const LARGE_BYTES = 16_000_000;
/** The runtime copies smaller arrays in as it needs them. */
const SMALLEST_SHARED = 16_384;

let collect: (() => void) | undefined;

/** Left to itself, the engine lets several steps' arrays pile up. */
function freeLargeArrays(): void {
  if (process.memoryUsage().arrayBuffers < LARGE_BYTES) return;
  setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc");
  // The second collection waits until the arrays that the first one found are freed.
  collect?.();
  collect?.();
}

type Allocator = Pick<RuntimeModule, "sharedArray" | "releaseSharedArray">;

interface Held {
  readonly frame: Frame;
  readonly data: DataObject;
  readonly shared: readonly TypedArray[];
}

/** The buffers that just one array of the data views. */
function soleBuffers(data: DataObject): Set<ArrayBufferLike> {
  const views = new Map<ArrayBufferLike, number>();
  mapArrays(data, (array) => {
    views.set(array.buffer, (views.get(array.buffer) ?? 0) + 1);
    return array;
  });
  return new Set([...views.keys()].filter((buffer) => views.get(buffer) === 1));
}

/** Moves the large arrays to where a simulation that cares for speed keeps them: the runtime's shared memory. */
function moveToShared(data: DataObject, { sharedArray }: Allocator): Omit<Held, "frame"> {
  const shared: TypedArray[] = [];
  if (!sharedArray) return { data, shared };
  const sole = soleBuffers(data);
  const moved = mapArrays(data, (array) => {
    if (array.byteLength < SMALLEST_SHARED) return array;
    const copy = sharedArray(classOf(array), array.length);
    (copy as Float64Array).set(array as Float64Array);
    shared.push(copy);
    // Giving each original up at once keeps the input from being held twice.
    if (array.byteLength >= LARGE_BYTES && sole.has(array.buffer)) {
      structuredClone(array.buffer, { transfer: [array.buffer as ArrayBuffer] });
      freeLargeArrays();
    }
    return copy;
  });
  return { data: moved, shared };
}

/** Holds one frame of each input, so that a file which serves several steps is read once. */
export class Shelf {
  readonly #held = new Map<string, Held>();
  readonly #allocator: Allocator;

  constructor(allocator: Allocator = {}) {
    this.#allocator = allocator;
  }

  /** This rank's share of a frame. It is valid until another frame of that input is taken. Collective. */
  take(name: string, frame: Frame, ranks = singleProcess): DataObject {
    if (this.#held.get(name)?.frame !== frame && this.#clear(name)) freeLargeArrays();
    const held = this.#held.get(name) ?? { frame, ...this.#read(frame, ranks) };
    this.#held.set(name, held);
    return held.data;
  }

  #read(frame: Frame, ranks: Communicator): Omit<Held, "frame"> {
    const data = frame.read({ rank: ranks.rank, size: ranks.size, dealer: dealerAmong(ranks) });
    return moveToShared(data, this.#allocator);
  }

  #clear(name: string): boolean {
    for (const array of this.#held.get(name)?.shared ?? []) this.#allocator.releaseSharedArray?.(array);
    return this.#held.delete(name);
  }
}
