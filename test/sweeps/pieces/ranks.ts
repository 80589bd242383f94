// What each rank does in the sweep. The first lists where the pieces together differ from the whole.
import { parentPort, workerData } from "node:worker_threads";
import { heap } from "../../../core/data/memory.ts";
import { Processor } from "../../../core/index.ts";
import { singleProcess } from "../../../core/parallel/communicator.ts";
import { gather } from "../../../core/parallel/gather.ts";
import { ASIDE, accumulatorsOf } from "../../support/accumulators.ts";
import { differences, fingerprint } from "../../support/fingerprint.ts";
import { threadCommunicator } from "../../support/thread-communicator.ts";
import { drawCase, filtersAfter } from "./cases.ts";

/** Each node's output or error, and its warnings. What comes before the nodes runs once for all of them. */
function outcomes(nodes, source, input, communicator) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const processor = new Processor({
    onError() {},
    thorough: true,
    outputDirectory: ASIDE,
    communicator,
    onWarning,
  });
  const results = [];
  processor.addPipeline({
    nodesOverTime: accumulatorsOf(nodes),
    coProcess(_, context) {
      for (const node of [source, ...nodes]) {
        try {
          results.push({ output: context.data(node), warnings: warnings.splice(0) });
        } catch (error) {
          results.push({ error: error.message, warnings: warnings.splice(0) });
        }
      }
    },
  });
  processor.process({ step: 0 }, () => input);
  return results.slice(1);
}

const { rank, data: seeds } = workerData;
const found = [];
const compared = {};
for (const seed of seeds) {
  const { whole, ranks, holds, source, story } = drawCase(seed);
  if (rank >= ranks) continue;
  const communicator = threadCommunicator(workerData, ranks);
  const filters = filtersAfter(source);
  const nodes = filters.map(([, node]) => node);
  const ofRanks = gather(outcomes(nodes, source, holds(rank), communicator), { ...heap, communicator });
  if (rank > 0) continue;
  for (const [at, alone] of outcomes(nodes, source, whole, singleProcess).entries()) {
    const [name] = filters[at];
    const { error, warnings } = ofRanks[0][at];
    if (error && alone.error) continue;
    compared[name] = (compared[name] ?? 0) + 1;
    const faults =
      error || alone.error
        ? [`only ${error ? "the pieces fail" : "the whole fails"}: ${error ?? alone.error}`]
        : differences(fingerprint(ofRanks.map((list) => list[at].output)), fingerprint([alone.output]));
    const told = warnings.filter((warning) => !alone.warnings.includes(warning));
    if (faults.length > 0 || told.length > 0) found.push({ name, faults, told, story });
  }
}
if (rank === 0) parentPort.postMessage({ found, compared });
