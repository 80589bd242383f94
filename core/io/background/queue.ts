// A step's end of the queue: it copies files in, and learns when the writing thread is done with them.
import type { MessagePort, Worker } from "node:worker_threads";
import type { TypedArray } from "../../data/array.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { fileProblem } from "../../diagnostics/system.ts";
import { builtIn } from "../../platform/built-in.ts";
import { startThread } from "../../platform/thread.ts";
import { copyBytes } from "../copy-bytes.ts";
import type { Chunk, Output } from "../output-file.ts";
import { type Mishap, NEWS, type Order, type Receipt, type SentOrder, type ValuesOrder } from "./orders.ts";
import { openPipe, type Pipe, pipeMemory } from "./pipe.ts";
import { type PortableDeflate, type WorkerData, workerSource } from "./worker.ts";

/** A thread starts in milliseconds. One that cannot says so only to an event loop, which a simulation may never reach. */
const START_SECONDS = 10;
const PATIENCE_MILLISECONDS = 100;
/** No view can be made of more than 2^32 bytes. */
const LONGEST_VIEW = 2 ** 30;
const NO_BYTES = new Uint8Array(0);

type Fill = (chunk: Chunk) => void;

/** A file on its way into the queue. */
export class QueuedFile implements Output {
  readonly #send: (order: Order, payload?: TypedArray) => void;
  readonly #slots = new Map<unknown, number>();

  constructor(send: (order: Order, payload?: TypedArray) => void) {
    this.#send = send;
  }

  write(chunk: Chunk): void {
    this.#send({ kind: "write" }, bytesOfChunk(chunk));
  }

  reserve(length: number): Fill {
    const slot = this.#slots.size;
    const fill: Fill = (chunk) => this.#send({ kind: "fill", slot }, bytesOfChunk(chunk));
    this.#slots.set(fill, slot);
    this.#send({ kind: "reserve", length });
    return fill;
  }

  /** Has a reserved place filled with the offset of the next appended array, which only the thread will know. */
  fillOffset(fill: (offset: string) => void): void {
    this.#send({ kind: "offset", slot: this.#slots.get(fill) as number });
  }

  writeValues(values: TypedArray, base64: boolean, compressor: ValuesOrder["compressor"]): void {
    this.#send({ kind: "values", width: values.BYTES_PER_ELEMENT, base64, compressor }, values);
  }
}

const bytesOfChunk = (chunk: Chunk): Uint8Array => (typeof chunk === "string" ? Buffer.from(chunk) : chunk);

export class Queue {
  /** Whether the thread has our own deflate. It lacks it where WebAssembly is refused its addresses. */
  canDeflate = false;
  readonly #news = new Int32Array(new SharedArrayBuffer(4 * Object.keys(NEWS).length));
  readonly #pipe: Pipe;
  readonly #port: MessagePort;
  readonly #worker: Worker;
  readonly #mishaps = new Map<number, Mishap>();
  readonly #written = new Map<number, number>();
  #tickets = 0;

  /** Starts the thread, without waiting for it. */
  constructor(bytes: number, deflate: PortableDeflate) {
    const { MessageChannel } = builtIn("worker_threads");
    const { port1, port2 } = new MessageChannel();
    const pipe = pipeMemory(bytes);
    const workerData: WorkerData = {
      pipe,
      news: this.#news,
      slots: NEWS,
      port: port2,
      deflateSetup: deflate.setup,
    };
    this.#pipe = openPipe(pipe, copyBytes, () => this.#checkAlive());
    this.#port = port1;
    this.#worker = startThread(workerSource(deflate), workerData, port2).on("error", () => {});
  }

  /** Throws if the thread does not come to life. */
  awaitStart(): void {
    Atomics.wait(this.#news, NEWS.life, 0, 1000 * START_SECONDS);
    if (this.#life !== 1)
      throw new CatalyzeError(`Its thread did not start within ${START_SECONDS} seconds.`);
    this.#readPort();
  }

  /** As `writeAtomically`, but it returns once all is copied. */
  writeFile(path: string, produce: (output: Output) => void): void {
    this.#send({ kind: "open", path });
    produce(new QueuedFile((order, payload) => this.#send(order, payload)));
    this.#send({ kind: "close" });
  }

  /** Makes one output of the files since the last call, and gives its ticket. */
  endOutput(): number {
    this.#send({ kind: "end" });
    return ++this.#tickets;
  }

  isDone(ticket: number): boolean {
    return Atomics.load(this.#news, NEWS.finished) >= ticket || this.#life === 2;
  }

  /** By default, for all outputs. */
  wait(ticket = this.#tickets): void {
    for (;;) {
      const finished = Atomics.load(this.#news, NEWS.finished);
      if (finished >= ticket || this.#life === 2) return;
      Atomics.wait(this.#news, NEWS.finished, finished, PATIENCE_MILLISECONDS);
    }
  }

  /** For an output that is done: throws unless all of its files are written, and gives their bytes. Tickets must come in order. */
  check(ticket: number): number {
    this.#readPort();
    const mishap = this.#mishaps.get(ticket);
    const written = this.#written.get(ticket) ?? 0;
    for (const news of [this.#mishaps, this.#written])
      for (const known of news.keys()) if (known <= ticket) news.delete(known);
    if (mishap) throw fileProblem(mishap, "write", mishap.path);
    if (Atomics.load(this.#news, NEWS.finished) < ticket) this.#checkAlive();
    return written;
  }

  close(): void {
    void this.#worker.terminate();
    this.#port.close();
  }

  get #life(): number {
    return Atomics.load(this.#news, NEWS.life);
  }

  #checkAlive(): void {
    if (this.#life !== 2) return;
    throw new CatalyzeError("The thread that writes in the background has ended.", {
      remedy: "Turn backgroundWriting off.",
    });
  }

  #readPort(): void {
    const { receiveMessageOnPort } = builtIn("worker_threads");
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      const message: boolean | Mishap | Receipt = next.message;
      if (typeof message === "boolean") this.canDeflate = message;
      else if ("written" in message) this.#written.set(message.ticket, message.written);
      else this.#mishaps.set(message.ticket, message);
    }
  }

  #send(order: Order, { buffer, byteOffset, byteLength }: TypedArray = NO_BYTES): void {
    const head = Buffer.from(`    ${JSON.stringify({ ...order, bytes: byteLength } satisfies SentOrder)}`);
    head.writeUInt32LE(head.length - 4);
    this.#pipe.write(head);
    for (let done = 0; done < byteLength; done += LONGEST_VIEW)
      this.#pipe.write(new Uint8Array(buffer, byteOffset + done, Math.min(LONGEST_VIEW, byteLength - done)));
  }
}
