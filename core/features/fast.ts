import { mapArrays } from "../data/map-arrays.ts";
import type { Engine } from "../data/memory.ts";
import { KeptMemory } from "../fast/kept-memory.ts";
import { runningMachine, startMachine } from "../fast/process.ts";
import { SHORTCUTS } from "../fast/shortcuts.ts";
import { statedThreads, threadsHere } from "../fast/thread-count.ts";
import type { FastFeature, SharedStore } from "../pipeline/store.ts";

/** Runs the hot kernels as WebAssembly with SIMD, on several threads. The results are the same bytes as without it. */
export const Fast: FastFeature = {
  feature: "Fast",
  accelerator(option, { communicator, warn }) {
    let threads = statedThreads(option, warn);
    function count(): number {
      threads ??= threadsHere(communicator.size);
      return threads;
    }
    const engine: Engine = {
      get threads() {
        return count();
      },
      shortcuts: SHORTCUTS,
      holds: (array) => runningMachine()?.arena.holds(array) ?? false,
      run: (kernel, job, chunks) => runningMachine()?.run(kernel, job, chunks, count(), warn) ?? false,
    };
    const keeper = new KeptMemory(engine);
    const store: SharedStore = {
      allocate: (bytes) => startMachine()?.arena.allocate(bytes),
      free: ({ buffer }) => runningMachine()?.arena.free(buffer),
      copyOut: (data, isPooled) =>
        mapArrays(data, (array) => (isPooled(array) || keeper.holds(array) ? array.slice() : array)),
    };
    return { engine, store, keeper };
  },
};
