// Ranks as threads, which wait for each other as processes do. Unlike `onRanks`, each does its work only once.
import { join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { buildSync } from "esbuild";

/**
 * Runs a module in `size` threads, and gives what the first one posts to its parent. The module passes its
 * `workerData` to `threadCommunicator`, and finds `data` in it.
 */
export async function inThreads(entry, size, folder, data) {
  const outfile = join(folder, "ranks.mjs");
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
  });
  const ports = Array.from({ length: size }, () => []);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) ({ port1: ports[a][b], port2: ports[b][a] } = new MessageChannel());
  }
  const bells = new Int32Array(new SharedArrayBuffer(4 * size));
  const workers = ports.map(
    (own, rank) =>
      new Worker(outfile, {
        workerData: { rank, ports: own, bells, data },
        transferList: own.filter(Boolean),
      }),
  );
  try {
    return await new Promise((resolve, reject) => {
      workers[0].once("message", resolve);
      for (const worker of workers) worker.once("error", reject);
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
