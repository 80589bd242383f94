// One rank of a simulated job. It holds a cube of cells, the same on every rank, and runs each case on it.
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { image, Processor } from "catalyze";

/**
 * @typedef {object} Case
 * @property {import("catalyze").PipelineDefinition["nodes"]} nodes
 * @property {number} [stepsBefore] Steps that run first, and do not count.
 * @property {boolean} [checkpoint] What counts is a checkpoint after those steps.
 */

/**
 * @typedef {object} Job
 * @property {readonly number[]} pieces How many there are along each axis.
 * @property {number} side The cells along an edge of a piece.
 * @property {Record<string, Case>} cases
 * @property {string} folder Takes the output.
 */

/** @type {{ job: Job, rank: number, size: number, port: import("node:worker_threads").MessagePort, bells: Int32Array }} */
const { job, rank, size, port, bells } = workerData;

/** @param {import("./threads.mjs").Call} call */
function meet(call) {
  parentPort?.postMessage(call);
  while (Atomics.exchange(bells, rank, 0) === 0) Atomics.wait(bells, rank, 0);
  return receiveMessageOnPort(port)?.message;
}

/** A view would take its whole buffer along, or share it. */
const copy = (/** @type {Uint8Array} */ bytes) => new Uint8Array(bytes);

/** @type {import("catalyze").Communicator} */
const communicator = {
  rank,
  size,
  allReduce: (values, how) => meet({ call: "allReduce", how, values: Float64Array.from(values) }),
  broadcast: (bytes, root) => meet({ call: "broadcast", root, bytes: copy(bytes) }),
  allGather: (bytes) => meet({ call: "allGather", bytes: copy(bytes) }),
  exchange: (letters) =>
    meet({ call: "exchange", outgoing: new Map(Array.from(letters, ([to, bytes]) => [to, copy(bytes)])) }),
};

/** A unit cube with one period of a gyroid in "f", a flow in "v", and a volume fraction in "cell". */
function ownPiece() {
  const { pieces, side } = job;
  const [i, j, k] = [1, pieces[0], pieces[0] * pieces[1]].map(
    (stride, axis) => side * (Math.floor(rank / stride) % pieces[axis]),
  );
  /** @type {(count: number, field: (x: number, y: number, z: number) => number[]) => Float32Array} */
  const sampled = (count, field) => {
    const angle = (/** @type {number} */ place) =>
      (2 * Math.PI * ((Math.floor(place) % count) % side)) / side + 0.3;
    const ids = Array.from({ length: count ** 3 }, (_, id) => id);
    return Float32Array.from(
      ids.flatMap((id) => field(angle(id), angle(id / count), angle(id / count ** 2))),
    );
  };
  const { sin, cos } = Math;
  /** @type {(x: number, y: number, z: number) => number} */
  const gyroid = (x, y, z) => sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x);
  return image({
    extent: [i, i + side, j, j + side, k, k + side],
    spacing: [1 / side, 1 / side, 1 / side],
    pointData: {
      f: sampled(side + 1, (x, y, z) => [gyroid(x, y, z)]),
      v: {
        values: sampled(side + 1, (x, y, z) => [sin(z) + cos(y), sin(x) + cos(z), sin(y) + cos(x)]),
        components: 3,
      },
    },
    cellData: { cell: sampled(side, (x, y, z) => [0.5 + gyroid(x, y, z) / 3]) },
  });
}

const piece = ownPiece();
for (const [at, [name, { nodes, stepsBefore = 0, checkpoint }]] of Object.entries(job.cases).entries()) {
  const outputDirectory = `${job.folder}/${size}/${at}`;
  const processor = new Processor({
    communicator,
    outputDirectory,
    strict: true,
    threads: 1,
    onWarning() {},
  });
  processor.addPipeline({ nodes });
  for (let step = 0; step < stepsBefore; step++) processor.process({ step }, () => piece);
  meet({ call: "begin" });
  if (checkpoint) processor.checkpoint();
  else processor.process({ step: stepsBefore }, () => piece);
  meet({ call: "end", name });
  processor.finalize();
}
