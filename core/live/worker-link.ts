// The simulation's end of the worker thread. It needs no turn of the event loop.
import type { MessagePort, Worker } from "node:worker_threads";
import { CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { pack } from "../parallel/pack.ts";
import { builtIn } from "../platform/built-in.ts";
import { parseCommand, problemOf } from "./commands.ts";
import type { Link, Mail } from "./link.ts";
import type { Command, Report } from "./protocol.ts";
import { COUNTERS, WORKER_SETTINGS, type WorkerData, type WorkerMessage, workerSource } from "./worker.ts";

/** For the last reports to leave. Without them a run that has finished looks lost. */
const FAREWELL_MILLISECONDS = 5000;

export class WorkerLink implements Link {
  readonly #threads = builtIn("worker_threads");
  readonly #file: string;
  readonly #warn: (warning: CatalyzeError) => void;
  readonly #shared = new Int32Array(new SharedArrayBuffer(4 * Object.keys(COUNTERS).length));
  readonly #port: MessagePort;
  readonly #worker: Worker;
  #pages = 0;
  #seenEvents = 0;

  /** `file` is the rendezvous. */
  constructor(file: string, warn: (warning: CatalyzeError) => void) {
    const { port1, port2 } = new this.#threads.MessageChannel();
    const workerData: WorkerData = { ...WORKER_SETTINGS, file, port: port2, shared: this.#shared };
    this.#file = file;
    this.#warn = warn;
    this.#port = port1;
    // With streams of its own, a worker leaves those of the simulation alone.
    const apart = { execArgv: [], stdout: true, stderr: true };
    this.#worker = new this.#threads.Worker(workerSource(), {
      eval: true,
      workerData,
      transferList: [port2],
      // By default it reserves 512 MB of addresses for code. Under `ulimit -v`, a refusal ends the whole process.
      resourceLimits: { codeRangeSizeMb: 16 },
      ...apart,
    });
    this.#worker.on("error", (error) => warn(inContext(error, "Live has stopped: ")));
    this.#worker.unref();
  }

  get isClear(): boolean {
    return Atomics.load(this.#shared, COUNTERS.unsent) === 0;
  }

  collect(): Mail {
    this.#seenEvents = Atomics.load(this.#shared, COUNTERS.events);
    const { receiveMessageOnPort } = this.#threads;
    const commands: Command[] = [];
    let pagesChanged = false;
    let weight = 0;
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      const message: WorkerMessage = next.message;
      if ("pages" in message) [this.#pages, pagesChanged] = [message.pages, true];
      else if ("warning" in message)
        this.#warn(
          new CatalyzeError(message.warning, { place: { file: this.#file }, remedy: message.remedy }),
        );
      else {
        weight += message.weight;
        commands.push(...this.#parse(message.command));
      }
    }
    Atomics.sub(this.#shared, COUNTERS.unread, weight);
    return { commands, pages: this.#pages, pagesChanged };
  }

  send(report: Report): void {
    const bytes = pack(report);
    Atomics.add(this.#shared, COUNTERS.unsent, 1);
    this.#port.postMessage(bytes, [bytes.buffer as ArrayBuffer]);
  }

  wait(milliseconds: number): void {
    Atomics.wait(this.#shared, COUNTERS.events, this.#seenEvents, milliseconds);
  }

  close(): void {
    const deadline = performance.now() + FAREWELL_MILLISECONDS;
    for (;;) {
      this.#seenEvents = Atomics.load(this.#shared, COUNTERS.events);
      if (this.isClear || performance.now() >= deadline) break;
      this.wait(deadline - performance.now());
    }
    void this.#worker.terminate();
  }

  /** A page waits for the answer to an edit, so one that cannot be read gets a verdict all the same. */
  #parse(text: string): Command[] {
    try {
      return [parseCommand(text)];
    } catch (error) {
      const [, ticket] = /"ticket":\s*(\d{1,15})/.exec(text) ?? [];
      if (ticket) this.send({ type: "verdict", ticket: Number(ticket), problem: problemOf(error) });
      else this.#warn(inContext(error, "Live ignored a message: "));
      return [];
    }
  }
}
