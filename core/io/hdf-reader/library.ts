// Asks the HDF5 library, h5wasm, and waits for its answer. On a thread of its own it can start within a synchronous call,
// and it is thrown away after an error, which may have left it in any state. No bundle holds it.
import type { MessagePort, Worker } from "node:worker_threads";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { builtIn } from "../../platform/built-in.ts";
import { startThread } from "../../platform/thread.ts";
import { type Question, type Reply, serveLibrary } from "./library-thread.ts";

export const DAMAGED = "The file is damaged or was cut short. Copy or write it again.";

/** No question is for more than some megabytes. */
const PATIENCE_SECONDS = 60;

let thread: { worker: Worker; port: MessagePort; signal: Int32Array } | undefined;

function start(): NonNullable<typeof thread> {
  const { MessageChannel } = builtIn("worker_threads");
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const library = JSON.stringify(import.meta.resolve("h5wasm/node"));
  const source = `(${serveLibrary})(import(${library}), require("node:worker_threads").workerData)`;
  const worker = startThread(source, { port: port2, signal }, port2);
  // A thread that dies gives no answer, which is reported as that.
  worker.on("error", () => {});
  return { worker, port: port1, signal };
}

function problemOf({ error, atStart }: Reply, file: string): CatalyzeError {
  const because = (reason: string, remedy: string) => new CatalyzeError(reason, { place: { file }, remedy });
  if (error === undefined) return because(`HDF5 has not answered for ${PATIENCE_SECONDS} seconds.`, DAMAGED);
  if (atStart) {
    return because(
      "The HDF5 library cannot start. As WebAssembly it reserves 10 GB of addresses, though not of memory.",
      "Raise ulimit -v, or with Node 20.15 or later set NODE_OPTIONS=--disable-wasm-trap-handler.",
    );
  }
  const filter = /required filter (?:'(.*?)')?/.exec(error);
  if (filter) {
    return because(
      `This file is compressed with a plug-in of HDF5${filter[1] ? `, ${filter[1]}` : ""}.`,
      "Save it with gzip: h5repack -f GZIP=1 IN OUT.",
    );
  }
  // HDF5 lists its calls from the outermost in, and the last says what is wrong.
  const cause = [...error.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? error;
  return because(`HDF5 cannot read this file: ${cause.trim()}.`, DAMAGED);
}

export function ask(question: Question): Reply["answer"] {
  thread ??= start();
  const { worker, port, signal } = thread;
  Atomics.store(signal, 0, 0);
  port.postMessage(question);
  // The call that was to end the wait for the last answer may come only now.
  while (Atomics.wait(signal, 0, 0, 1000 * PATIENCE_SECONDS) === "ok");
  const reply: Reply | undefined = builtIn("worker_threads").receiveMessageOnPort(port)?.message;
  if (reply && reply.error === undefined) return reply.answer;
  thread = undefined;
  port.close();
  void worker.terminate();
  throw problemOf(reply ?? {}, question.file);
}
