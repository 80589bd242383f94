// Shares the chunks of one job among threads. The calling thread works too, and waits for no worker that has not
// taken a chunk: so a worker that is slow to start, or never does, costs only its help.
import type { MessagePort } from "node:worker_threads";
import { CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { builtIn } from "../platform/built-in.ts";
import { startThread } from "../platform/thread.ts";
import type { WasmKernel, WasmMemory } from "./wasm.ts";
import { type KernelNews, SLOTS, type WorkerData, workerSource } from "./worker.ts";

export interface CrewKernel extends KernelNews {
  readonly call: WasmKernel;
}

export type Warn = (warning: CatalyzeError) => void;

export class Crew {
  readonly #memory: WasmMemory;
  readonly #control = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOTS).length));
  readonly #ports: MessagePort[] = [];
  readonly #numbers = new Map<CrewKernel, number>();
  #isRefused = false;

  constructor(memory: WasmMemory) {
    this.#memory = memory;
  }

  /** Returns or throws only when no thread touches the job any more. */
  run(kernel: CrewKernel, chunks: number, threads: number, warn: Warn): void {
    const control = this.#control;
    this.#hire(Math.min(threads, chunks) - 1, warn);
    control[SLOTS.kernel] = this.#numberOf(kernel);
    control[SLOTS.chunks] = chunks;
    control[SLOTS.nextChunk] = 0;
    control[SLOTS.failed] = 0;
    Atomics.store(control, SLOTS.threads, threads);
    Atomics.add(control, SLOTS.round, 1);
    Atomics.notify(control, SLOTS.round);
    try {
      for (let chunk = Atomics.add(control, SLOTS.nextChunk, 1); chunk < chunks; ) {
        kernel.call(chunk, 0);
        chunk = Atomics.add(control, SLOTS.nextChunk, 1);
      }
    } finally {
      this.#close(chunks);
    }
    if (control[SLOTS.failed]) throw new CatalyzeError(`A worker thread failed: ${this.#complaints()}.`);
  }

  #close(chunks: number): void {
    const control = this.#control;
    Atomics.store(control, SLOTS.nextChunk, chunks);
    Atomics.store(control, SLOTS.threads, 0);
    for (let busy = Atomics.load(control, SLOTS.busy); busy > 0; busy = Atomics.load(control, SLOTS.busy))
      Atomics.wait(control, SLOTS.busy, busy);
  }

  #complaints(): string {
    const { receiveMessageOnPort } = builtIn("worker_threads");
    const told = new Set<string>();
    for (const port of this.#ports)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        told.add(next.message);
    return [...told].join("; ");
  }

  #numberOf(kernel: CrewKernel): number {
    const known = this.#numbers.get(kernel);
    if (known !== undefined) return known;
    for (const port of this.#ports) tell(port, kernel);
    this.#numbers.set(kernel, this.#numbers.size);
    return this.#numbers.size - 1;
  }

  #hire(workers: number, warn: Warn): void {
    const complain = (error: unknown): void => {
      this.#isRefused = true;
      warn(inContext(error, "A worker thread cannot run, so there are fewer: "));
    };
    try {
      while (this.#ports.length < workers && !this.#isRefused) this.#start(complain);
    } catch (error) {
      complain(error);
    }
  }

  #start(onError: (error: unknown) => void): void {
    const { MessageChannel } = builtIn("worker_threads");
    const { port1, port2 } = new MessageChannel();
    const workerData: WorkerData = {
      thread: this.#ports.length + 1,
      control: this.#control,
      slots: SLOTS,
      memory: this.#memory,
      port: port2,
    };
    startThread(workerSource(), workerData, port2).on("error", onError);
    for (const kernel of this.#numbers.keys()) tell(port1, kernel);
    this.#ports.push(port1);
  }
}

function tell(port: MessagePort, { module, name }: KernelNews): void {
  port.postMessage({ module, name } satisfies KernelNews);
}
