// A bounded queue of bytes from one thread to another, as a ring in shared memory. Neither needs an event loop.
import type { copyBytes } from "../copy-bytes.ts";

export interface PipeMemory {
  readonly ring: Uint8Array;
  /** How many bytes wait, and where the first of them is. */
  readonly state: Int32Array;
}

export interface Pipe {
  /** Waits for room as often as it must, so `bytes` may be longer than the ring. */
  write(bytes: Uint8Array): void;
  /** Fills `target`, and waits until it can. */
  read(target: Uint8Array): void;
}

export function pipeMemory(bytes: number): PipeMemory {
  return {
    ring: new Uint8Array(new SharedArrayBuffer(bytes)),
    state: new Int32Array(new SharedArrayBuffer(8)),
  };
}

/**
 * One thread only writes, and the other only reads. Each calls `whileWaiting` now and then, which may throw.
 * The thread that writes in the background runs it from its text, so it names nothing outside itself.
 */
export function openPipe(
  { ring, state }: PipeMemory,
  copy: typeof copyBytes,
  whileWaiting?: () => void,
): Pipe {
  const [FILLED, FIRST] = [0, 1];
  /** The other thread can start on a part while the rest is being copied. */
  const LONGEST_PART = 2 ** 20;
  const patience = whileWaiting ? 100 : Infinity;
  let end = 0;

  function filledOtherThan(unwanted: number): number {
    while (Atomics.wait(state, FILLED, unwanted, patience) !== "not-equal") whileWaiting?.();
    return Atomics.load(state, FILLED);
  }

  function announce(change: number): void {
    Atomics.add(state, FILLED, change);
    Atomics.notify(state, FILLED);
  }

  return {
    write(bytes) {
      for (let done = 0; done < bytes.length; ) {
        const filled = filledOtherThan(ring.length);
        // An empty ring starts over, so that pages which were never needed stay untouched.
        if (filled === 0) end = Atomics.store(state, FIRST, 0);
        const length = Math.min(bytes.length - done, ring.length - filled, ring.length - end, LONGEST_PART);
        copy(bytes.subarray(done, done + length), ring, end);
        end = (end + length) % ring.length;
        done += length;
        announce(length);
      }
    },
    read(target) {
      for (let done = 0; done < target.length; ) {
        const filled = filledOtherThan(0);
        const first = Atomics.load(state, FIRST);
        const length = Math.min(target.length - done, filled, ring.length - first);
        copy(ring.subarray(first, first + length), target, done);
        Atomics.store(state, FIRST, (first + length) % ring.length);
        done += length;
        announce(-length);
      }
    },
  };
}
