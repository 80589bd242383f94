// The one parallel loop. docs/internals/kernels.md says how to write a kernel for it.
import type { TypedArray } from "../../data/array.ts";
import { classOf, type Memory, type TypedArrayClass } from "../../data/memory.ts";

/** Does one chunk of a job. `thread` picks its share of any scratch: no two chunks have the same at one time. */
export type Kernel<Job> = (job: Job, chunk: number, thread: number) => void;

/**
 * Runs a kernel on each chunk, and returns when all are done. Chunks may run in any order and at once, so their
 * number and bounds must not depend on the threads. The kernel is given as `{ name }`, which outlasts minifying.
 */
export function inChunks<Job extends object>(
  named: Readonly<Record<string, Kernel<Job>>>,
  job: Job,
  chunks: number,
  { engine }: Memory,
): void {
  const [[name, kernel]] = Object.entries(named);
  if (engine?.run(name, job, chunks)) return;
  for (let chunk = 0; chunk < chunks; chunk++) kernel(job, chunk, 0);
}

/** For how many threads a job needs scratch. */
export function threadsOf({ engine }: Memory): number {
  return engine?.threads ?? 1;
}

/** The same memory, whose arrays kernels can work on in place. */
export function sharedMemory<M extends Memory>(memory: M): M {
  if (!memory.engine) return memory;
  return {
    ...memory,
    empty: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number) =>
      memory.empty(Type, length, true),
    zeros: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number) =>
      memory.zeros(Type, length, true),
  };
}

/**
 * An input where the engine can reach it, copied if it lies elsewhere. A job with a large plain array runs as
 * JavaScript on one thread, so copy where the kernel takes several times as long as that.
 */
export function shared<T extends TypedArray>(array: T, memory: Memory): T {
  const { engine } = memory;
  if (!engine || engine.holds(array)) return array;
  const copy = memory.empty(classOf(array), array.length, true);
  if (!engine.holds(copy)) {
    memory.release(copy);
    return array;
  }
  (copy as Float64Array).set(array as Float64Array);
  return copy;
}

/**
 * The pass between counting and filling: turns the count of each chunk into where that chunk starts, and gives the
 * total. With `width` counts for each chunk, `column` picks one of them.
 */
export function prefixSum(counts: Int32Array, width = 1, column = 0): number {
  let total = 0;
  for (let at = column; at < counts.length; at += width) {
    const count = counts[at];
    counts[at] = total;
    total += count;
  }
  return total;
}
