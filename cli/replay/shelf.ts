import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { DataObject } from "../../core/data/dataset.ts";
import { shareOf } from "../../core/kernels/pieces/share.ts";
import type { Communicator } from "../../core/parallel/communicator.ts";
import type { Frame } from "./series.ts";

/** Below this, collecting garbage would take longer than the memory is worth. */
const LARGE_BYTES = 16_000_000;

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

/** Holds one frame of each input, so that a file which serves several steps is read once. */
export class Shelf {
  readonly #frames = new Map<string, Frame>();
  readonly #data = new Map<string, DataObject>();
  readonly #ranks: Communicator;

  constructor(ranks: Communicator) {
    this.#ranks = ranks;
  }

  /** This rank's share of a frame. */
  take(name: string, frame: Frame): DataObject {
    if (this.#frames.get(name) !== frame && this.#data.delete(name)) freeLargeArrays();
    const data = this.#data.get(name) ?? shareOf(frame.read(), this.#ranks.rank, this.#ranks.size);
    this.#frames.set(name, frame);
    this.#data.set(name, data);
    return data;
  }
}
