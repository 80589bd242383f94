// What each thread does when a simulation is run as a series of jobs, each on its own ranks and its own pieces.
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { heap } from "../../core/data/memory.ts";
import { gather } from "../../core/parallel/gather.ts";
import { follow, range } from "./over-time.ts";
import { drawRun, MOST_RANKS, timeAt } from "./over-time-runs.ts";
import { threadCommunicator } from "./thread-communicator.ts";

const { rank, data } = workerData;
const results = [];
for (const [at, plan] of data.plans.entries()) {
  const { node, jobs } = drawRun(plan);
  for (const { ranks, first, last, gridAt } of jobs) {
    threadCommunicator(workerData, MOST_RANKS).allReduce([0], "max");
    if (rank >= ranks) continue;
    const communicator = threadCommunicator(workerData, ranks);
    const settings = {
      communicator,
      timeAt,
      outputDirectory: join(data.folder, `${at}`),
      saves: true,
      threads: 1,
      onWarning() {},
    };
    const [output] = follow(node, range(first, last), (step) => gridAt(step, rank), settings);
    results[at] = gather(output, { ...heap, communicator });
  }
}
if (rank === 0) parentPort.postMessage(results);
