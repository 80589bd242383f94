// A worker thread of the crew. It holds no JavaScript but this: it sleeps, and runs chunks of WebAssembly.
import type * as threads from "node:worker_threads";
import type { Wasm, WasmKernel, WasmMemory } from "./wasm.ts";

/** The places in the words that the threads share. */
export const SLOTS = {
  /** Rises with each job. Workers sleep on it. */
  round: 0,
  /** How many threads may join the job. It is 0 while the job is being written. */
  threads: 1,
  /** The workers that are inside the job. The first thread sleeps on it. */
  busy: 2,
  kernel: 3,
  chunks: 4,
  nextChunk: 5,
  failed: 6,
};

/** Tells the workers of the next kernel. They number kernels in the order in which they hear of them. */
export interface KernelNews {
  readonly module: object;
  readonly name: string;
}

export interface WorkerData {
  readonly thread: number;
  readonly control: Int32Array;
  readonly slots: typeof SLOTS;
  readonly memory: WasmMemory;
  readonly port: threads.MessagePort;
}

/** It is run from its text, so it names nothing outside itself. */
function work({ workerData, receiveMessageOnPort }: typeof threads, { Instance }: Wasm): void {
  const { thread, control, slots, memory, port }: WorkerData = workerData;
  const kernels: WasmKernel[] = [];
  let round = 0;
  for (;;) {
    Atomics.wait(control, slots.round, round);
    round = Atomics.load(control, slots.round);
    Atomics.add(control, slots.busy, 1);
    try {
      if (thread < Atomics.load(control, slots.threads)) {
        for (let news = receiveMessageOnPort(port); news; news = receiveMessageOnPort(port)) {
          const { module, name }: KernelNews = news.message;
          kernels.push(new Instance(module, { env: { memory } }).exports[name] as WasmKernel);
        }
        // This thread learns in this way that another has grown the memory.
        memory.grow(0);
        const kernel = kernels[control[slots.kernel]];
        const chunks = control[slots.chunks];
        for (let chunk = Atomics.add(control, slots.nextChunk, 1); chunk < chunks; ) {
          kernel(chunk, thread);
          chunk = Atomics.add(control, slots.nextChunk, 1);
        }
      }
    } catch (error) {
      port.postMessage(String(error));
      Atomics.store(control, slots.failed, 1);
    } finally {
      Atomics.sub(control, slots.busy, 1);
      Atomics.notify(control, slots.busy);
    }
  }
}

export function workerSource(): string {
  return `(${work})(require("node:worker_threads"), WebAssembly)`;
}
