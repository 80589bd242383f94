import type { FastFeature } from "../coprocessing/threads.ts";
import type { Engine } from "../data/memory.ts";
import { learnKernels, runningMachine, startMachine } from "../fast/process.ts";
import { lastingArray } from "../fast/shared-arrays.ts";
import { SharedPool } from "../fast/shared-pool.ts";
import { SHORTCUTS } from "../fast/shortcuts.ts";
import { statedThreads, threadsHere } from "../fast/thread-count.ts";

/** Runs the hot kernels as WebAssembly with SIMD, on several threads. The results are the same bytes as without it. */
export const Fast: FastFeature = {
  feature: "Fast",
  pool(option, { communicator, warn }) {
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
      keep: lastingArray,
      learn: learnKernels,
      holds: (array) => runningMachine()?.arena.holds(array) ?? false,
      run: (kernel, job, chunks) => runningMachine()?.run(kernel, job, chunks, count(), warn) ?? false,
    };
    return new SharedPool(engine);
  },
  arena: () => startMachine()?.arena,
};
