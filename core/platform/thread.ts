import type { MessagePort, Worker } from "node:worker_threads";
import { builtIn } from "./built-in.ts";

/** Runs a script on a thread that does not keep the process alive. `port` is in `workerData`, and is handed over. */
export function startThread(source: string, workerData: object, port: MessagePort): Worker {
  const { Worker } = builtIn("worker_threads");
  const worker = new Worker(source, {
    eval: true,
    workerData,
    transferList: [port],
    // By default each reserves 512 MB of addresses for code, and shares the simulation's flags and streams.
    resourceLimits: { codeRangeSizeMb: 16 },
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  worker.unref();
  return worker;
}
