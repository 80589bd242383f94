// The outputs that are on their way to the disk. Every rank holds the same list of them, so that they can agree on
// which are finished. Only then does the first rank write an output's summary, and list it in its series.
import { CatalyzeError, inContext } from "../../diagnostics/problem.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { together } from "../../parallel/together.ts";
import type { Context } from "../../pipeline/context.ts";
import type { PipelineNode } from "../../pipeline/declaration.ts";
import { describeNode, type Runtime } from "../../pipeline/execute.ts";
import { writeAtomically } from "../output-file.ts";
import type { BackgroundWriter, LayOut } from "../xml-writer/background-writer.ts";
import { writeDocument, type XmlFile } from "../xml-writer/document.ts";
import type { Encoder, Encoding } from "../xml-writer/encoder.ts";
import { collect } from "../xml-writer/parts.ts";
import { recordStep } from "../xml-writer/series.ts";
import { Queue } from "./queue.ts";
import { queuedEncoder } from "./queued-encoder.ts";
import type { PortableDeflate } from "./worker.ts";

interface Pending {
  readonly node: PipelineNode;
  readonly step: number;
  /** Absent on a rank that has no thread, and so has written its files already. */
  readonly ticket?: number;
  /** What is left to do once the files of all ranks are whole. */
  readonly publish?: () => void;
}

/** A collective that carries nothing. Within `together`, no rank gets past it unless all have got so far. */
const meet = (ranks: Communicator): unknown => ranks.allReduce([0], "max");

/** Encodes a file now, since its arrays may be the simulation's, and gives the function that writes it. */
function heldBack(stem: string, file: XmlFile, encoder: Encoder): () => string {
  let bytes: Uint8Array;
  const path = writeDocument(stem, file, {
    ...encoder,
    writeFile(_, produce) {
      bytes = collect(produce);
    },
  });
  return () => {
    writeAtomically(path, (output) => output.write(bytes));
    return path;
  };
}

const running = new Set<Background>();

/** Whether any output of this process is not finished and listed yet, or its failure not told. */
export function isAnyBusy(): boolean {
  return [...running].some((background) => background.isBusy);
}

function finishAtExit(): void {
  for (const background of running) background.finishAlone();
}

export class Background implements BackgroundWriter {
  readonly #runtime: Runtime;
  readonly #open: () => Queue;
  readonly #pending: Pending[] = [];
  readonly #failures: CatalyzeError[] = [];
  #queue?: Queue;
  #state: "stopped" | "starting" | "running" | "refused" = "stopped";

  constructor(runtime: Runtime, queueBytes: number, deflate: PortableDeflate) {
    this.#runtime = runtime;
    this.#open = () => new Queue(queueBytes, deflate);
    // The thread starts while the simulation sets itself up.
    this.#start();
  }

  get isBusy(): boolean {
    return this.#pending.length + this.#failures.length > 0;
  }

  write(
    layOut: LayOut,
    encoder: Encoder,
    encoding: Encoding,
    stem: string,
    pattern: string,
    context: Context,
  ): void {
    const { step, size, communicator } = context;
    const node = context.node as PipelineNode;
    meet(communicator);
    // A writer keeps one output waiting, which bounds the lag of its series and of its failures. It does not wait
    // where its last output is behind another writer's, which may be far larger.
    while (this.#pending[0]?.node === node) this.#settleFirst();
    const queue = this.#ready();
    const queued = queue ? queuedEncoder(encoder, encoding, context, queue) : encoder;
    let ticket: number | undefined;
    let publish: (() => void) | undefined;
    try {
      const file = layOut(queued);
      if (file && size > 1) {
        const writeSummary = heldBack(stem, file, encoder);
        publish = () => recordStep(pattern, writeSummary(), context);
      } else if (file) {
        const path = writeDocument(stem, file, queued);
        publish = () => recordStep(pattern, path, context);
      }
    } finally {
      ticket = queue?.endOutput();
    }
    meet(communicator);
    this.#pending.push({ node, step, ticket, publish });
  }

  poll(): boolean {
    const pending = this.#pending;
    if (pending.length > 0) {
      const unfinished = pending.findIndex(({ ticket }) => ticket && !this.#queue?.isDone(ticket));
      const [done] = this.#runtime.communicator.allReduce(
        [unfinished < 0 ? pending.length : unfinished],
        "min",
      );
      this.#settle(done);
    }
    return this.#failures.length > 0;
  }

  withFailures(later: readonly CatalyzeError[]): CatalyzeError[] {
    return [...this.#failures.splice(0), ...later];
  }

  wait(): void {
    this.#settle(this.#pending.length);
  }

  stop(): void {
    this.wait();
    // The thread may still be dropping the file of a step that failed.
    this.#queue?.wait();
    this.#close("stopped");
    running.delete(this);
    if (running.size === 0) process.off("exit", finishAtExit);
  }

  /** For a process that ends without `finalize`. Other ranks may be gone by then, so it makes no collective. */
  finishAlone(): void {
    const { communicator, warn } = this.#runtime;
    this.#queue?.wait();
    if (communicator.size === 1) this.wait();
    for (const failure of this.#failures) warn(failure);
    if (this.#pending.length > 0) {
      const remedy = "Call finalize() on all ranks before the process ends.";
      warn(
        new CatalyzeError("The pieces of the last output have no summary, and no series lists them.", {
          remedy,
        }),
      );
    }
  }

  /** Outside a writer, whose own time would hold it, the time that this takes is told for each output's node. */
  #settle(count: number): void {
    for (const { node } of this.#pending.slice(0, count)) {
      const start = process.hrtime.bigint();
      this.#settleFirst();
      this.#runtime.onTiming?.(node.id, Number(process.hrtime.bigint() - start) / 1e6);
    }
  }

  #settleFirst(): void {
    const { node, step, ticket, publish } = this.#pending.shift() as Pending;
    try {
      together(this.#runtime.communicator, (ranks) => {
        if (ticket) {
          this.#queue?.wait(ticket);
          const written = this.#queue?.check(ticket) ?? 0;
          this.#runtime.monitor?.wrote?.(node, written);
        }
        meet(ranks);
        publish?.();
      });
    } catch (error) {
      const lead = `${describeNode(node)} failed to write step ${step} in the background: `;
      this.#failures.push(inContext(error, lead, { place: node.place, failure: true }));
    }
  }

  #ready(): Queue | undefined {
    if (this.#state === "stopped") this.#start();
    if (this.#state === "starting") {
      this.#attempt(() => {
        this.#queue?.awaitStart();
        this.#state = "running";
      });
    }
    return this.#queue;
  }

  #start(): void {
    if (running.size === 0) process.on("exit", finishAtExit);
    running.add(this);
    this.#state = "starting";
    this.#attempt(() => {
      this.#queue = this.#open();
    });
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#close("refused");
      this.#runtime.warn(
        inContext(error, "Files cannot be written in the background, so steps write them: "),
      );
    }
  }

  #close(state: "stopped" | "refused"): void {
    this.#queue?.close();
    this.#queue = undefined;
    this.#state = state;
  }
}
